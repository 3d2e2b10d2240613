import { validateSpec } from "@fullgrid/bs-pricing";
import { referencePrice, type Market } from "@fullgrid/references";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dependsOnFit, hasNoteTolerance, isFlat, isNote, scaleOf, termsOf, type Draw } from "./draw";
import { problemOf } from "./grid/problem";
import { gridReference, type Bounds } from "./grid/reference";
import { NOTE_TOLERANCE, noteReference } from "./notes/reference";

/** A contract's independent price. JSON has no infinity, so an unknown upper bound is `null`. */
export interface SavedReference {
  readonly id: string;
  /** A hash of the spec and of any fit of its smiles, so that a changed contract is never compared with an old price. */
  readonly key: string;
  readonly lower: number;
  readonly upper: number | null;
  readonly method: string;
}

const FILE = new URL("references.jsonl", import.meta.url);

/** A quarter of the sweep's tightest tolerance. */
const TOLERANCE = 2.5e-5;
/** The compiled grid is costly, so it stops as soon as it is sharp. */
const GRID_TOLERANCE = 3.2e-5;

export function keyOf(draw: Draw): string {
  const spec = { ...draw.spec, market: withFittedVols(draw) };
  return createHash("sha256").update(JSON.stringify(spec)).digest("hex").slice(0, 12);
}

export function computeReference(draw: Draw, effort: number): SavedReference {
  const { lower, upper, method } = boundsOf(draw, effort);
  return { id: draw.id, key: keyOf(draw), lower, upper: Number.isFinite(upper) ? upper : null, method };
}

function boundsOf(draw: Draw, effort: number): Bounds {
  if (isNote(draw)) return noteReference(draw.spec, effort);
  const tolerance = hasNoteTolerance(draw) ? NOTE_TOLERANCE : TOLERANCE;
  const reference = referencePrice(withFittedVols(draw), termsOf(draw.spec), { tolerance, effort });
  const problem = !reference.converged && isFlat(draw) && problemOf(draw.spec);
  const onGrid = problem && gridReference(problem, (price) => GRID_TOLERANCE * scaleOf(draw.spec, price), effort);
  return onGrid ? tighter(reference, onGrid) : reference;
}

/** The narrower of two references. If they do not overlap one is wrong, and only their whole span can be trusted. */
export function tighter(a: Bounds, b: Bounds): Bounds {
  if (a.lower <= b.upper && b.lower <= a.upper) return a.upper - a.lower <= b.upper - b.lower ? a : b;
  const method = `${a.method}, which disagrees with ${b.method}`;
  return { lower: Math.min(a.lower, b.lower), upper: Math.max(a.upper, b.upper), method };
}

/** The references price in the product's fitted local vols. All else they read as it was drawn. */
function withFittedVols(draw: Draw): Market {
  const { market } = draw.spec;
  if (!dependsOnFit(draw)) return market;
  return { ...market, vols: validateSpec({ market, contract: termsOf(draw.spec) }).spec.market.vols };
}

/** The saved prices, by key. */
export function readReferences(): Map<string, SavedReference> {
  const lines = existsSync(FILE) ? readFileSync(FILE, "utf8").split("\n").filter(Boolean) : [];
  return new Map(
    lines.map((line) => JSON.parse(line) as SavedReference).map((reference) => [reference.key, reference]),
  );
}

/** Adds a price to the file, which keeps those of `sweep` alone, in its order. */
export function saveReference(reference: SavedReference, sweep: readonly Draw[]): void {
  const saved = readReferences().set(reference.key, reference);
  const kept = sweep.flatMap((draw) => saved.get(keyOf(draw)) ?? []);
  writeFileSync(FILE, kept.map((each) => `${JSON.stringify(each)}\n`).join(""));
}
