import { expect, test } from "vitest";
import { deadlineAfter, OutOfTime } from "../../../src/engines/refinement/deadline";
import { refine } from "../../../src/engines/refinement/refine";

/** Refines through a script of estimates, which ends in an obstacle or in something to throw. */
function follow(script, ending = "grid") {
  const estimates = script.map((each, level) => ({
    level,
    trusted: true,
    ...(typeof each === "number" ? { error: each } : each),
  }));
  const improve = ({ level }) => {
    if (level + 1 < estimates.length) return estimates[level + 1];
    if (ending instanceof Error) throw ending;
    return ending;
  };
  const supersedes = (later, earlier) => later.error < earlier.error;
  const { estimate, stop } = refine({ first: estimates[0], improve, supersedes }, 1);
  return [estimate.level, stop];
}

test("it stops at the first estimate within the tolerance", () => {
  expect(follow([16, 4, 1, 0.25])).toEqual([2, "converged"]);
});

test("early agreement is not convergence", () => {
  expect(follow([{ error: 0, trusted: false }, 3, 0.5])).toEqual([2, "converged"]);
  expect(follow([{ error: 0, trusted: false }])).toEqual([0, "grid"]);
});

test("an estimate that is not a number never converges", () => {
  expect(follow([NaN, NaN], "unsound")[1]).toBe("unsound");
});

test("short of the tolerance it gives the best estimate, and what stopped it", () => {
  expect(follow([9, 2, 5], "rank")).toEqual([1, "rank"]);
  expect(follow([9, 2, 5], new OutOfTime())).toEqual([1, "budget"]);
});

test("work for a margin may be cut short, or may show that the tolerance was not met", () => {
  const close = { error: 0.9, wantsMargin: true };
  expect(follow([4, close, 0.1])).toEqual([2, "converged"]);
  expect(follow([4, close], new OutOfTime())).toEqual([1, "converged"]);
  expect(follow([4, close, 2])).toEqual([2, "grid"]);
});

test("a cancellation is not mistaken for the end of the budget", () => {
  expect(() => follow([9], new Error("Cancelled"))).toThrow("Cancelled");
});

test("a deadline that has passed throws, and still leaves a first run its moment", () => {
  const passed = deadlineAfter(1, performance.now() - 5000);
  expect(passed.check).toThrow(OutOfTime);
  expect(passed.left()).toBeGreaterThan(0);
  expect(deadlineAfter(1e6).check).not.toThrow();
});
