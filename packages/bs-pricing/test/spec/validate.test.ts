import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, LIMITS, validateSpec } from "../../src";
import { note, one, put, refusal, three, two } from "../specs";

const base = { market: three, contract: { ...put, strike: 34 } };
const changed = (section, fields) => ({ ...base, [section]: { ...base[section], ...fields } });
const barrier = { asset: 0, direction: "down", knock: "out", level: 8 };
const table = {
  times: [0, 1],
  spots: [80, 120],
  values: [
    [0.3, 0.2],
    [0.25, 0.2],
  ],
};
const full = {
  market: { ...two, names: ["A", "B"], vols: [table, 0.2] },
  contract: { ...put, exercise: "bermudan", exerciseTimes: [0.5], barriers: [{ ...barrier, monitoringTimes: [0.5] }] },
  solver: { method: "time-stepping", tolerance: 0.01, region: [0.9, 1.1], keepTimes: [0.25], bits: 5 },
};

test("fills in every default", () => {
  const market = { spots: [100, 120], vols: 0.2, rate: 0, correlation: 0.5 };
  expect(validateSpec({ market, contract: { ...put, payoff: "geometric" } })).toEqual({
    spec: {
      market: {
        names: ["S1", "S2"],
        spots: [100, 120],
        vols: [0.2, 0.2],
        dividends: [0, 0],
        rate: 0,
        correlation: [
          [1, 0.5],
          [0.5, 1],
        ],
      },
      contract: { ...put, payoff: "geometric", weights: [0.5, 0.5], exercise: "european" },
      solver: { method: "auto", tolerance: 1e-3, budget: 60, seed: 1 },
    },
    warnings: [],
  });
});

test.each([base, full, { market: two, contract: note }])(
  "a valid spec is its own JSON, and validates to itself",
  (given) => {
    const { spec } = validateSpec(given);
    expect(validateSpec(JSON.parse(JSON.stringify(spec))).spec).toEqual(spec);
  },
);

test("reads what people type", () => {
  const typed = {
    Market: { SPOTS: "100", Vols: "25 %", dividends: ["2%"], rate: "4e-2", correlation: null },
    contract: { Payoff: "BASKET", type: " Put ", strike: "105", maturity: 1 },
  };
  expect(validateSpec(typed).spec).toEqual(validateSpec({ market: one, contract: put }).spec);
});

test("a percentage is the decimal that it stands for", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9999 }), (points) => {
      const { spec } = validateSpec({ market: { ...one, rate: `${points / 100}%` }, contract: put });
      expect(spec.market.rate).toBe(Number(`${points}e-4`));
    }),
  );
});

test("dates are sorted, and those that differ by rounding are one", () => {
  const { spec } = validateSpec(
    changed("contract", { exercise: "bermudan", exerciseTimes: [0.6, 0.3, 3 * 0.1, 1 + 1e-12] }),
  );
  expect(spec.contract).toMatchObject({ exerciseTimes: [0.3, 0.6, 1] });
});

test("a barrier may name its asset", () => {
  const { spec } = validateSpec(changed("contract", { barriers: [{ ...barrier, asset: "bolt" }] }));
  expect(spec.contract).toMatchObject({ barriers: [{ asset: 1 }] });
});

test("a possible but unlikely value gets a warning", () => {
  expect(validateSpec(changed("market", { vols: [2, 0.2, 0.2] })).warnings).toEqual([
    expect.stringMatching(/vols\[0\].*200%.*"2%"/),
  ]);
});

describe("refuses", () => {
  test.each([
    ["market", { vols: [25, 0.2, 0.2] }, "market.vols[0]", /25 percent\? Write 0.25/],
    ["market", { rate: 5 }, "market.rate", /5 percent/],
    ["market", { rate: undefined }, "market.rate", /is missing/],
    ["market", { volatility: 0.2 }, "market.volatility", /Did you mean "vols"/],
    ["market", { Rate: 0.1 }, "market.rate", /twice/],
    ["market", { strike: 1 }, "market.strike", /belongs under contract/],
    ["market", { vols: [0.2] }, "market.vols", /1 entry, but market.spots has 3/],
    ["market", { spots: [10, -1, 12] }, "market.spots[1]", /above zero/],
    ["market", { spots: [10, NaN, 12] }, "market.spots[1]", /NaN/],
    ["market", { names: ["A", "a", "B"] }, "market.names[1]", /repeats/],
    ["market", { correlation: undefined }, "market.correlation", /is missing/],
    ["market", { correlation: -0.6 }, "market.correlation", /cannot all have a correlation below -0.5/],
    ["market", { vols: [{ ...table, spots: [120, 80] }, 0.2, 0.2] }, "market.vols[0].spots[1]", /ascending/],
    ["market", { vols: [{ ...table, times: [0] }, 0.2, 0.2] }, "market.vols[0].values", /2 rows for 1 time/],
    ["market", { spots: new Array(LIMITS.assets + 1).fill(1) }, "market.spots", /over the limit of 200/],
    ["contract", { strik: 1 }, "contract.strik", /Did you mean "strike"/],
    ["contract", { payoff: "mim" }, "contract.payoff", /Did you mean "min"/],
    ["contract", { strike: "95%" }, "contract.strike", /cannot be a percentage/],
    ["contract", { maturity: 365 }, "contract.maturity", /in years/],
    ["contract", { coupon: 1 }, "contract.coupon", /does not apply/],
    ["contract", { payoff: "min", weights: [1, 0, 1] }, "contract.weights[1]", /above zero/],
    ["contract", { exercise: "bermudan" }, "contract.exerciseTimes", /is missing/],
    ["contract", { exerciseTimes: [0.5] }, "contract.exerciseTimes", /exercise is european/],
    ["contract", { exercise: "bermudan", exerciseTimes: [2] }, "contract.exerciseTimes[0]", /after the maturity/],
    ["contract", { exercise: "bermudan", exerciseTimes: new Array(1e8) }, "contract.exerciseTimes", /over the limit/],
    ["contract", { rebate: 1 }, "contract.rebate", /without barriers/],
    [
      "contract",
      { barriers: [barrier, { ...barrier, knock: "in" }] },
      "contract.barriers[1].knock",
      /all out or all in/,
    ],
    ["contract", { barriers: [{ ...barrier, asset: 3 }] }, "contract.barriers[0].asset", /from 0 to 2/],
    ["solver", { bits: LIMITS.bits + 1 }, "solver.bits", /from 2 to 16/],
    ["solver", { tolerance: 0 }, "solver.tolerance", /between 0 and 1/],
    ["solver", { region: [8, 12] }, "solver.region", /multiples of the spot/],
    ["solver", { keepTimes: [2] }, "solver.keepTimes[0]", /after the maturity/],
  ])("%s, at %$", (section, fields, field, message) => {
    const error = refusal(() => validateSpec(changed(section, fields)));
    expect(error.field).toBe(field);
    expect(error.message).toMatch(message);
  });
});

test("any value in any place is either accepted or refused as input", () => {
  const pathsIn = (value) =>
    typeof value === "object"
      ? [[], ...Object.keys(value).flatMap((key) => pathsIn(value[key]).map((path) => [key, ...path]))]
      : [[]];
  const replaced = (value, [key, ...rest], part) =>
    key === undefined ? part : Object.assign(structuredClone(value), { [key]: replaced(value[key], rest, part) });
  const places = [full, { market: two, contract: note }].flatMap((spec) =>
    pathsIn(spec).map((path) => ({ spec, path })),
  );
  fc.assert(
    fc.property(
      fc.constantFrom(...places),
      fc.anything({ maxDepth: 2, withBigInt: true, withDate: true, withNullPrototype: true }),
      ({ spec, path }, part) => {
        try {
          validateSpec(replaced(spec, path, part));
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
          expect(error.message).not.toMatch(/Invalid input|\[object/);
        }
      },
    ),
    { numRuns: 600 },
  );
});
