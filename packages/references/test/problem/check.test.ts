import { expect, test } from "vitest";
import { referencePrice } from "../../src";

const market = { spots: [100, 100, 100], vols: [0.2, 0.3, 0.2], rate: 0.03, correlation: 0.4 };
const option = { payoff: "basket", type: "put", strike: 300, maturity: 1 };
const note = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 100, 100],
  observationTimes: [1],
  autocallLevel: 1,
  couponLevel: 0.7,
  coupon: 4,
  memory: false,
  knockInLevel: 0.6,
};
const barrier = { asset: 0, direction: "down", knock: "out", level: 80 };
const table = { times: [0], spots: [80, 120], values: [[0.3, 0.2]] };
const indefinite = [
  [1, 0.9, -0.9],
  [0.9, 1, 0.9],
  [-0.9, 0.9, 1],
];

test.each([
  [/spots/, { spots: [100, -1, 100] }, option],
  [/vols/, { vols: [0.2] }, option],
  [/vols/, { vols: [{ ...table, values: [[0.2]] }, 0.2, 0.2] }, option],
  [/vols.*ascend/, { vols: [{ ...table, spots: [120, 80] }, 0.2, 0.2] }, option],
  [/rate/, { rate: NaN }, option],
  [/rate must be a number or a curve/, { rate: null }, option],
  [/rate.times must be a list/, { rate: { times: [], zeroRates: [] } }, option],
  [/rate.times\[0\] is 0/, { rate: { times: [0, 1], zeroRates: [0.1, 0.1] } }, option],
  [/rate.times\[1\] is 1, after 2/, { rate: { times: [2, 1], zeroRates: [0.1, 0.1] } }, option],
  [/rate.times\[0\] is 6M/, { rate: { times: ["6M"], zeroRates: [0.1] } }, option],
  [/either zeroRates or discountFactors/, { rate: { times: [1] } }, option],
  [/not both/, { rate: { times: [1], zeroRates: [0], discountFactors: [1] } }, option],
  [/rate.zeroRates must hold one/, { rate: { times: [1, 2], zeroRates: [0.1] } }, option],
  [/rate.zeroRates\[0\]/, { rate: { times: [1], zeroRates: [NaN] } }, option],
  [/rate.discountFactors\[0\] must be a positive/, { rate: { times: [1], discountFactors: [0] } }, option],
  [/correlation/, { correlation: undefined }, option],
  [/correlation/, { correlation: -0.6 }, option],
  [/semidefinite/, { correlation: indefinite }, option],
  [/payoff/, {}, { ...option, payoff: "asian" }],
  [/type/, {}, { ...option, type: "Put" }],
  [/maturity/, {}, { ...option, maturity: -1 }],
  [/exercise must/, {}, { ...option, exercise: "American" }],
  [/exerciseTimes/, {}, { ...option, exercise: "bermudan" }],
  [/exerciseTimes/, {}, { ...option, exerciseTimes: [0.5] }],
  [/exerciseTimes/, {}, { ...option, exercise: "bermudan", exerciseTimes: [2] }],
  [/weights/, {}, { ...option, weights: [1] }],
  [/asset 3/, {}, { ...option, barriers: [{ ...barrier, asset: 3 }] }],
  [/direction/, {}, { ...option, barriers: [{ ...barrier, direction: "below" }] }],
  [/knock/, {}, { ...option, barriers: [{ ...barrier, knock: "IN" }] }],
  [/all out or all in/, {}, { ...option, barriers: [barrier, { ...barrier, knock: "in" }] }],
  [/rebate/, {}, { ...option, barriers: [barrier], rebate: NaN }],
  [/observationTimes/, {}, { ...note, observationTimes: [2, 1] }],
  [/paymentTimes must hold one/, {}, { ...note, paymentTimes: [1, 2] }],
  [/paymentTimes\[0\].*no earlier/, {}, { ...note, paymentTimes: [0.9] }],
  [/knockInLevel/, {}, { ...note, knockInLevel: undefined }],
  [/payoff gave NaN/, {}, { payoff: () => [NaN], maturity: 1 }],
])("bad input is refused by name: %s", (message, change, terms) => {
  expect(() => referencePrice({ ...market, ...change } as never, terms as never)).toThrow(message);
});
