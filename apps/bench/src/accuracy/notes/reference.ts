import { referencePrice, type Reference } from "@fullgrid/references";
import { longRun } from "../../note-pricer/long-run";
import type { Note } from "../../note-pricer/note";

/** A fifth of the tolerance at which notes are run. */
export const NOTE_TOLERANCE = 2e-4;

/** The CPU time for one note at an effort of 1. Only a long daily knock-in on many assets needs as much. */
const SECONDS = 20;

/** From the compiled pricer, which is the faster, unless the issuer has a choice to make. */
export function noteReference(note: Note, effort: number): Pick<Reference, "lower" | "upper" | "method"> {
  const { market, contract } = note;
  if (contract.callTimes) return referencePrice(market, contract, { tolerance: NOTE_TOLERANCE, effort });
  const { price, uncertainty } = longRun(note, { tolerance: NOTE_TOLERANCE, seconds: SECONDS * effort });
  return { lower: price - uncertainty, upper: price + uncertainty, method: "compiled quasi-Monte Carlo" };
}
