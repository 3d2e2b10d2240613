import { spawnSync } from "node:child_process";
import { referencePrice, type OptionTerms } from "@fullgrid/references";
import { describe, expect, test } from "vitest";
import { drawContracts, isFlat, scaleOf, termsOf, type FlatSpec } from "../../src/accuracy/draw";
import { problemOf } from "../../src/accuracy/grid/problem";
import { gridReference } from "../../src/accuracy/grid/reference";
import { readReferences, tighter } from "../../src/accuracy/saved-references";

const hasCompiler = spawnSync(process.env.CXX || "c++", ["--version"]).status === 0;

const market = { spots: [100, 90], vols: [0.3, 0.2], dividends: [0.02, 0.06], rate: 0.05, correlation: 0.4 };
const put: OptionTerms = { payoff: "geometric", type: "put", strike: 100, weights: [0.5, 0.5], maturity: 1 };
const barrier = { asset: 1, direction: "down", level: 75 } as const;
const note = drawContracts().find(({ kind, spec }) => kind === "autocallable" && spec.market.spots.length === 2)!;

const contracts: Record<string, FlatSpec["contract"]> = {
  "a call on a minimum": { ...put, payoff: "min", type: "call", strike: 85, weights: [1, 1] },
  "a spread that grows fast": { ...put, payoff: "basket", type: "call", weights: [2, -1], maturity: 40 },
  "a Bermudan put": { ...put, exercise: "bermudan", exerciseTimes: [0.2, 0.7, 1] },
  "an American put": { ...put, exercise: "american" },
  "a continuous knock-out": { ...put, barriers: [{ ...barrier, knock: "out" }] },
  "a discrete knock-in": { ...put, rebate: 2, barriers: [{ ...barrier, knock: "in", monitoringTimes: [0.5, 1] }] },
  "a capped call": { payoff: { name: "capped-call", strike: 0.95 }, maturity: 1 },
  "a note with memory": { ...note.spec.contract, memory: true, initialLevels: [105, 100] } as FlatSpec["contract"],
};

describe.runIf(hasCompiler)("the compiled grid", () => {
  test.each(Object.entries(contracts))(
    "agrees with the references package on %s",
    { timeout: 120_000 },
    (_, contract) => {
      const spec = { market, contract };
      const allowed = (price: number): number => 3e-4 * scaleOf(spec, price);
      const { lower, upper } = gridReference(problemOf(spec)!, allowed, 0.05)!;
      const other = referencePrice(market, termsOf(spec), { tolerance: 3e-4, effort: 0.02 });
      expect((upper - lower) / 2).toBeLessThanOrEqual(allowed(upper));
      expect(lower).toBeLessThanOrEqual(other.upper);
      expect(upper).toBeGreaterThanOrEqual(other.lower);
    },
  );
});

test("a work limit that leaves an axis unmeasured gives no reference", () => {
  const { spec } = drawContracts().filter(isFlat)[0];
  expect(gridReference(problemOf(spec)!, () => 1, 1e-9)).toBeUndefined();
});

test("references that overlap give the narrower, and those that do not give their span", () => {
  const [wide, narrow] = [1, 0.1].map((width) => ({ lower: 5, upper: 5 + width, method: String(width) }));
  expect(tighter(wide, narrow)).toBe(narrow);
  expect(tighter(narrow, { ...wide, lower: 5.5 })).toMatchObject({ lower: 5, upper: 6 });
});

test("no saved reference comes from two methods that disagree", () => {
  expect([...readReferences().values()].filter(({ method }) => method.includes("disagrees"))).toEqual([]);
});
