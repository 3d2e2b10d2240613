import { expect, test } from "vitest";
import { closedForm, finiteDifferences, monteCarlo, verifyPrice, type Barrier, type OptionTerms } from "../../src";
import { alike, evenDates, expectAgreement } from "../support";
import { asTables, SKEW } from "./support";

const put: OptionTerms = { payoff: "min", type: "put", strike: 100, maturity: 1 };
const pair = { spots: [100, 105], vols: [SKEW, 0.25], dividends: [0.01, 0], rate: 0.1, correlation: 0.5 };

test.each(["in", "out"] as const)("a knock-%s with a rebate under a flat table has its formula's price", (knock) => {
  // At this rate it matters when the rebate is paid.
  const market = { spots: [100], vols: [0.3], dividends: [0.3], rate: 0.3 };
  const terms = { ...put, rebate: 10, barriers: [{ asset: 0, direction: "up", knock, level: 110 } as const] };
  expectAgreement(monteCarlo(asTables(market), terms, { tolerance: 1e-2 }), closedForm(market, terms), 1e-2);
});

test("barriers on two assets, each with its own dates, have the price of a grid under skew", () => {
  const barriers: Barrier[] = [
    { asset: 0, direction: "down", knock: "out", level: 80, monitoringTimes: [0.3, 0.6] },
    { asset: 1, direction: "down", knock: "out", level: 95, monitoringTimes: evenDates(5, 0.9) },
    { asset: 1, direction: "up", knock: "out", level: 140 },
  ];
  const terms = { ...put, rebate: 4, barriers };
  expectAgreement(
    monteCarlo(pair, terms, { effort: 0.03 }),
    finiteDifferences(pair, terms, { tolerance: 5e-3 }),
    2.5e-2,
  );
});

test("a basket call and put under skew differ by the forward", () => {
  const market = { ...alike(4, 100, 0, { rate: 0.05, correlation: 0.3 }), vols: Array(4).fill(SKEW) };
  const basket = { ...put, payoff: "basket", weights: Array(4).fill(0.25) } as const;
  const [call, other] = (["call", "put"] as const).map((type) =>
    monteCarlo(market, { ...basket, type }, { tolerance: 2e-3 }),
  );
  expectAgreement(call, { ...other, price: other.price + 100 * (1 - Math.exp(-0.05)) }, 4e-3);
});

test("a worst-of on four assets under skew is verified at 1e-3", () => {
  // They move as one, so the lowest stays the lowest, and a grid of one asset gives the price.
  const { price } = finiteDifferences({ spots: [95], vols: [SKEW], rate: 0.03 }, put);
  const market = { spots: [100, 95, 110, 120], vols: Array(4).fill(SKEW), rate: 0.03, correlation: 1 };
  const verdicts = [1, 1.003].map(
    (factor) => verifyPrice(market, put, { price: factor * price }, { tolerance: 1e-3 }).verdict,
  );
  expect(verdicts).toEqual(["pass", "fail"]);
});
