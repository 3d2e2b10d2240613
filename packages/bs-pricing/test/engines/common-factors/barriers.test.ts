import { describe, expect, test } from "vitest";
import { priceOption, type Spec } from "../../../src/index";
import { distance } from "../../specs";
import { evenTimes, expectReference, FLAT, priced, SKEWED, worstPut } from "./support";

const ONE = { spots: [100], vols: [0.25], rate: 0.05 };
const call = { ...worstPut, type: "call" } as const;
const down = (asset: number, level: number, more = {}) =>
  ({ asset, level, direction: "down", knock: "out", ...more }) as const;

/** Principal axes tests each fixing by itself, and takes continuous barriers by images. */
const byPrincipalAxes = (spec: Spec) =>
  priceOption({ ...spec, solver: { method: "principal-axes", tolerance: 1e-5, budget: 3600 } });

test.each([
  ["down-and-out with a rebate", { ...call, rebate: 5, barriers: [down(0, 90)] }],
  ["down-and-in", { ...worstPut, barriers: [down(0, 75, { knock: "in" })] }],
  ["up-and-out", { ...call, barriers: [down(0, 130, { direction: "up" })] }],
])("a continuous %s has its closed form", (_, contract) => expectReference({ market: ONE, contract }, 1e-4));

test.each([
  ["a corridor", [down(0, 80), down(0, 130, { direction: "up" })]],
  ["a barrier 0.2% from the spot", [down(0, 99.8)]],
])("%s has the Greeks of the method of images", (_, barriers) => {
  const spec = { market: ONE, contract: { ...call, barriers } };
  const [ours, images] = [priced(spec), byPrincipalAxes(spec)];
  expect(distance(ours.price, images.price)).toBeLessThan(1e-3);
  expect(distance(ours.delta, images.delta)).toBeLessThan(1e-2);
  expect(distance(ours.gamma, images.gamma)).toBeLessThan(2e-2);
});

describe("daily fixings, taken as one watch, are worth what they are one by one", () => {
  const businessDays = (days: number) => evenTimes(days, days / 365).filter((_, day) => day % 7 < 5);
  test.each([
    // Without the correction at the last fixing these are off by 1e-3 or more.
    ["when even", evenTimes(252), 70, 1e-4],
    ["up to a Monday", businessDays(365), 70, 3e-4],
    ["up to a Friday", businessDays(362), 70, 3e-4],
    ["from beside the barrier", businessDays(365), 98, 3e-4],
  ])("%s", (_, monitoringTimes, level, bound) => {
    const barriers = [down(0, level, { knock: "in", monitoringTimes })];
    const spec = { market: ONE, contract: { ...worstPut, strike: 110, maturity: monitoringTimes.at(-1), barriers } };
    const { price, details } = priced({ ...spec, solver: { tolerance: 1e-3 } });
    expect(details.timeSteps).toBeLessThan(monitoringTimes.length / 4);
    expect(distance(price, byPrincipalAxes(spec).price)).toBeLessThan(bound);
  });
});

test("independent assets escape their barriers independently", () => {
  const survival = (market, barriers) => {
    // A knock-in that is worthless once delivered pays its rebate if it never is.
    const contract = {
      ...worstPut,
      strike: 1e-6,
      rebate: 1,
      barriers: barriers.map((own) => ({ ...own, knock: "in" })),
    };
    return { market: { ...market, rate: 0 }, contract };
  };
  const levels = [80, 70];
  const both = priced({
    ...survival(
      { ...FLAT, correlation: 0 },
      levels.map((level, asset) => down(asset, level)),
    ),
    solver: { tolerance: 1e-4 },
  });
  const each = levels.map((level, asset) => {
    const market = { spots: [FLAT.spots[asset]], vols: [FLAT.vols[asset]], dividends: [FLAT.dividends[asset]] };
    return byPrincipalAxes(survival(market, [down(0, level)])).price;
  });
  expect(distance(both.price, each[0] * each[1])).toBeLessThan(1e-4);
});

test.each([0.9, -0.6])("barriers on two skewed assets with a correlation of %d agree with a grid", (correlation) => {
  const barriers = [down(0, 70, { knock: "in" }), down(1, 140, { knock: "in", direction: "up" })];
  expectReference({ market: { ...SKEWED, correlation }, contract: { ...worstPut, barriers } });
});
