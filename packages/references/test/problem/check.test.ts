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
  [/knockInLevel/, {}, { ...note, knockInLevel: undefined }],
  [/payoff gave NaN/, {}, { payoff: () => [NaN], maturity: 1 }],
])("bad input is refused by name: %s", (message, change, terms) => {
  expect(() => referencePrice({ ...market, ...change } as never, terms as never)).toThrow(message);
});
