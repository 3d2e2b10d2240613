import fc from "fast-check";
import { expect, test } from "vitest";
import { alongPath, byTables, byTransitions, contractFor, DATES, paths, watching } from "./support";

const dates = fc.subarray(DATES, { minLength: 1 });
const level = fc.oneof(
  fc.record({
    payoff: fc.constantFrom("min", "max"),
    weights: fc.constantFrom([1, 1], [0.5, 2]),
    strike: fc.constantFrom(0, 90),
  }),
  fc.record({
    payoff: fc.constant("basket"),
    weights: fc.constantFrom([0.5, 0.5], [1, -1], [1, 0]),
    strike: fc.constantFrom(-10, 0, 90),
  }),
  fc.constant({ payoff: "geometric", strike: 90 }),
);
const rights = fc.oneof(
  fc.record({ exercise: fc.constantFrom("european", "american") }),
  fc.record({ exercise: fc.constant("bermudan"), exerciseTimes: dates }),
);
const barriers = fc
  .tuple(fc.constantFrom("in", "out"), dates, fc.option(dates, { freq: 2 }), fc.constantFrom(0, 3))
  .map(([knock, first, second, rebate]) => ({
    barriers: [
      { asset: 0, direction: "down", knock, level: 40, monitoringTimes: first },
      { asset: 1, direction: "up", knock, level: 135, monitoringTimes: second ?? first },
    ],
    rebate,
  }));
const options = fc
  .tuple(level, fc.constantFrom("call", "put"), rights, fc.option(barriers))
  .map(([level, type, rights, barriers]) => ({ ...level, type, maturity: 1.5, ...rights, ...barriers }));

test("along any path, an option's outline pays what its events do", () => {
  fc.assert(
    fc.property(options, paths, (option, path) => {
      const contract = contractFor(option);
      const { events = [], watch } = contract.outline ?? {};
      const expected = alongPath(contract, path, byTransitions(contract.events));
      // An American holder may exercise on every date, whether or not it has an event.
      const offered =
        contract.exercise?.times === "always"
          ? contract.events.filter(({ time }) => !events.some((own) => own.time === time))
          : [];
      const all = [...events, ...offered.map(({ time }) => ({ time, on: contract.exercise?.on ?? events[0].on }))];
      expect(alongPath(contract, path, watching(watch, byTables(all)))).toBeCloseTo(expected, 9);
      expect(alongPath(contract, path, watching(watch, byTransitions(all)))).toBeCloseTo(expected, 9);
    }),
    { numRuns: 400 },
  );
});

const put = { payoff: "min", type: "put", strike: 100, maturity: 1 };
const barrier = (asset: number, monitoringTimes?: number[]) => ({
  asset,
  direction: "down",
  knock: "in",
  level: 70,
  monitoringTimes,
});

test("barriers with the same dates are one watch, and leave one table", () => {
  for (const times of [undefined, [0.25, 0.5]]) {
    const { outline } = contractFor({ ...put, barriers: [barrier(0, times), barrier(1, times)] });
    expect(outline?.watch).toMatchObject({ times: times ?? "continuous", becomes: [{ state: 1 }, undefined] });
    expect(outline?.events.map(({ time, table }) => [time, !!table])).toEqual([[1, true]]);
  }
});

test("a continuous barrier beside one on dates has no outline", () => {
  expect(contractFor({ ...put, barriers: [barrier(0), barrier(1, [0.5])] }).outline).toBeUndefined();
});
