import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { OptionTerms } from "../../src";
import { productOf } from "../../src/products/registry";
import type { Contract } from "../../src/contract/contract";
import { scheduleOf } from "../../src/contract/schedule";
import { excess, stepUp } from "../../src/contract/smoothing";
import { onePoint } from "../../src/contract/points";

const buildContract = (terms, spots) => productOf(terms).compile(terms, spots);
const within = (least: number, most: number) => fc.double({ min: least, max: most, noNaN: true });

/** What state 0 is worth along one path of spots, one row per event, with no discounting. */
function alongPath({ events, states }: Contract, path: readonly number[][]) {
  let after = Array.from({ length: states }, () => new Float64Array(1));
  for (let date = events.length - 1; date >= 0; date--) {
    const later = after;
    after = later.map((_, state) => {
      const out = new Float64Array(1);
      events[date].on([], { discount: () => 1 })(onePoint(path[date]), later, state, out);
      return out;
    });
  }
  return after[0][0];
}

const paths = (dates: number) =>
  fc.array(
    fc.tuple(fc.integer({ min: 8, max: 24 }), fc.integer({ min: 8, max: 24 })).map(([a, b]) => [5 * a, 5 * b]),
    { minLength: dates, maxLength: dates },
  );
const OPTION = { payoff: "min", type: "put", strike: 100, weights: [1, 1], maturity: 3, exercise: "european" } as const;

describe("events pay what the term sheet says", () => {
  test("every payoff", () => {
    const levels: Record<OptionTerms["payoff"], (a: number, b: number) => number> = {
      basket: (a, b) => 0.25 * a + 0.75 * b,
      min: (a, b) => Math.min(0.25 * a, 0.75 * b),
      max: (a, b) => Math.max(0.25 * a, 0.75 * b),
      geometric: (a, b) => a ** 0.25 * b ** 0.75,
    };
    const payoffs = fc.constantFrom("basket", "min", "max", "geometric");
    fc.assert(
      fc.property(payoffs, fc.constantFrom("call", "put"), within(0, 120), paths(1), (payoff, type, strike, path) => {
        const contract = buildContract({ ...OPTION, payoff, type, strike, weights: [0.25, 0.75] }, [100, 100]);
        const gain = levels[payoff](path[0][0], path[0][1]) - strike;
        expect(alongPath(contract, path)).toBeCloseTo(Math.max(type === "call" ? gain : -gain, 0), 10);
      }),
    );
  });

  test("barriers, which knock when touched", () => {
    fc.assert(
      fc.property(fc.constantFrom("in", "out"), paths(3), (knock, path) => {
        const barriers = [
          { asset: 0, direction: "down", knock, level: 50, monitoringTimes: [1, 2, 3] },
          { asset: 1, direction: "up", knock, level: 110, monitoringTimes: [2] },
        ] as const;
        const knocked = path.some(([first]) => first <= 50) || path[1][1] >= 110;
        const paid = knocked === (knock === "in") ? Math.max(100 - Math.min(...path[2]), 0) : 7;
        expect(alongPath(buildContract({ ...OPTION, barriers, rebate: 7 }, [100, 100]), path)).toBeCloseTo(paid, 10);
      }),
    );
  });

  test("autocallables, with and without memory, for levels in any order", () => {
    const level = fc.constantFrom(0.5, 0.75, 1);
    fc.assert(
      fc.property(
        fc.boolean(),
        level,
        level,
        level,
        paths(4),
        (memory, autocallLevel, couponLevel, knockInLevel, path) => {
          let [paid, missed] = [0, 0];
          for (const [date, spots] of path.entries()) {
            const worst = Math.min(spots[0] / 100, spots[1] / 80);
            if (worst >= couponLevel) [paid, missed] = [paid + 3 * (1 + (memory ? missed : 0)), 0];
            else missed++;
            if (worst >= autocallLevel || date === 3)
              paid += worst >= Math.min(autocallLevel, knockInLevel) ? 100 : 100 * worst;
            if (worst >= autocallLevel) break;
          }
          const terms = { notional: 100, initialLevels: [100, 80], observationTimes: [1, 2, 3, 4], coupon: 3 };
          const note = buildContract(
            { ...terms, payoff: "autocallable", memory, autocallLevel, couponLevel, knockInLevel },
            [100, 80],
          );
          expect(alongPath(note, path)).toBeCloseTo(paid, 10);
        },
      ),
      { numRuns: 300 },
    );
  });
});

test("exercise dates join the events once each, in order", () => {
  const barriers = [{ asset: 0, direction: "down", knock: "out", level: 50, monitoringTimes: [2] }] as const;
  const contract = buildContract({ ...OPTION, exercise: "american", barriers }, [100, 100]);
  expect(scheduleOf(contract, [0, 2.5, 1, 2, 3]).map(({ time }) => time)).toEqual([1, 2, 2.5, 3]);
});

test("an averaged kink or jump sums to its integral, wherever it falls between the nodes", () => {
  const step = 0.1;
  fc.assert(
    fc.property(within(0, step), (offset) => {
      const nodes = Array.from({ length: 200 }, (_, node) => offset + (node - 100) * step);
      const integral = (values: (x: number) => number) =>
        nodes.reduce((sum, x) => sum + step * values(x) * Math.exp(-x * x - x / 2), 0);
      // erfc(±1/4)·exp(1/16)·√π/2
      const [upper, lower] = [0.6827018525287873, 1.2040654504477557];
      expect(integral((x) => stepUp(x, step))).toBeCloseTo(upper, 6);
      expect(integral((x) => excess(Math.exp(x), 1, step))).toBeCloseTo(lower - upper, 6);
    }),
  );
});

test.each<[string, (a: number, b: number) => number, boolean]>([
  ["a straddle", (a, b) => Math.abs(a + b - 200), false],
  ["the best less the mean", (a, b) => Math.max(a, b) - (a + b) / 2, false],
  ["a capped call", (a) => Math.min(Math.max(a - 100, 0), 30), true],
  ["a call on the worst", (a, b) => Math.max(Math.min(a, b) - 100, 0), true],
  ["a digital", (a) => Number(a > 150), true],
])("a custom payoff's ridges are found: %s", (_, pays, ridged) => {
  const payoff = ([a, b]: readonly Float64Array[]) => a.map((spot, at) => pays(spot, b[at]));
  expect(buildContract({ payoff, maturity: 1, exercise: "american" }, [100, 100]).shape.ridged()).toBe(ridged);
});
