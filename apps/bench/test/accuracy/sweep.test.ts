import { expect, test } from "vitest";
import { drawContracts } from "../../src/accuracy/draw";
import { computeReference, keyOf, readReferences, type SavedReference } from "../../src/accuracy/saved-references";
import { describeTrial, meetsTarget, tallyOf } from "../../src/accuracy/report";
import { isMiss, isSharp, runProduct, trialOf, type Outcome } from "../../src/accuracy/trial";

const TOLERANCE = 1e-3;
const AMPLE_BUDGET = 600;

const sweep = drawContracts();
const saved = readReferences();
const referenceOf = (draw: (typeof sweep)[number]) => saved.get(keyOf(draw))!;

test("every contract of the sweep has a saved reference", () => {
  expect(sweep.filter((draw) => !referenceOf(draw)).map(({ id }) => id)).toEqual([]);
});

test("the saved references are what the package computes", () => {
  for (const draw of sweep.slice(0, 4)) {
    const { lower, upper } = computeReference(draw, 0.01);
    expect(lower).toBeLessThanOrEqual(referenceOf(draw).upper!);
    expect(upper).toBeGreaterThanOrEqual(referenceOf(draw).lower);
  }
});

/** The first few of each kind that are small enough to be quick, and can be judged. */
const slice = [...new Set(sweep.map(({ kind }) => kind))].flatMap((kind) => {
  const [count, assets] =
    kind === "european"
      ? [8, 4]
      : kind === "continuous-barrier" || kind === "local-vol"
        ? [1, 1]
        : kind.startsWith("market-")
          ? [1, 2]
          : [2, 2];
  return sweep
    .filter((draw) => draw.kind === kind && draw.spec.market.spots.length <= assets)
    .filter((draw) => isSharp(draw, TOLERANCE, referenceOf(draw)))
    .slice(0, count);
});

test.each(slice)("$id converges within its tolerance", (draw) => {
  const trial = trialOf(draw, TOLERANCE, referenceOf(draw), runProduct(draw, TOLERANCE, AMPLE_BUDGET));
  expect(trial.outcome.converged && trial.error <= 1, describeTrial(trial)).toBe(true);
});

function trialAt(price: number, lower: number, upper: number | null, converged = true) {
  const reference: SavedReference = { id: "", key: "", lower, upper, method: "" };
  const outcome: Outcome = {
    price,
    converged,
    errorEstimate: 0,
    method: "principal-axes",
    maxRank: 1,
    seconds: 0,
    warnings: [],
  };
  return trialOf(sweep[0], TOLERANCE, reference, outcome);
}

test("a wrong price is a miss, even against a loose reference", () => {
  const trials = [trialAt(10.005, 10, 10), trialAt(10.02, 10, 10), trialAt(10.5, 9, 11), trialAt(8, 9, null)];
  expect(trials.map(isMiss)).toEqual([false, true, false, true]);
  expect(tallyOf(trials)).toMatchObject({ runs: 4, judged: 3, within: 1 });
});

test("the accuracy target is missed on one gross miss, on many small ones, or on too few that converge", () => {
  const metWith = (count: number, trial: ReturnType<typeof trialAt>) =>
    meetsTarget(tallyOf([...Array(200 - count).fill(trialAt(10, 10, 10)), ...Array(count).fill(trial)]));
  expect(metWith(1, trialAt(10.02, 10, 10))).toBe(true);
  expect(metWith(1, trialAt(10.04, 10, 10))).toBe(false);
  expect(metWith(3, trialAt(10.02, 10, 10))).toBe(false);
  expect(metWith(11, trialAt(10, 10, 10, false))).toBe(false);
});
