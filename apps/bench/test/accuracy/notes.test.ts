import { validateSpec } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import { expect, test } from "vitest";
import { drawContracts, isNote } from "../../src/accuracy/draw";
import { meetsNoteTarget, NOTE_TARGET } from "../../src/accuracy/report";
import { keyOf, readReferences } from "../../src/accuracy/saved-references";
import { trialOf, type Trial } from "../../src/accuracy/trial";

const notes = drawContracts().filter(isNote);
const saved = readReferences();

test("the product accepts every random note", () => {
  for (const { id, spec } of notes) expect(() => validateSpec(spec), id).not.toThrow();
});

/** Short notes, which are quick to simulate. */
const compiled = notes.filter(
  ({ spec: { contract } }) => !contract.callTimes && contract.observationTimes.at(-1)! < 0.5,
);

test.each(compiled)("the compiled pricer's saved price of $id agrees with the references package", (draw) => {
  const { lower, upper } = referencePrice(draw.spec.market, draw.spec.contract, { tolerance: 1e-3, effort: 0.02 });
  expect(lower).toBeLessThanOrEqual(saved.get(keyOf(draw))!.upper!);
  expect(upper).toBeGreaterThanOrEqual(saved.get(keyOf(draw))!.lower);
});

function trialAt(price: number, converged: boolean): Trial {
  const reference = { id: "", key: "", lower: 100, upper: 100, method: "" };
  const outcome = { price, converged, errorEstimate: 0, maxRank: 1, seconds: 0, warnings: [] };
  return trialOf(notes[0], NOTE_TARGET.tolerance, reference, { ...outcome, method: "principal-axes" });
}

test("the notes' target is missed on any miss, or on too few that converge", () => {
  const metWith = (count: number, trial: Trial) =>
    meetsNoteTarget([...Array(100 - count).fill(trialAt(100, true)), ...Array(count).fill(trial)]);
  expect(metWith(2, trialAt(101, false))).toBe(true);
  expect(metWith(3, trialAt(101, false))).toBe(false);
  expect(metWith(1, trialAt(100.11, true))).toBe(false);
});
