import { InputError, type Spec, type SolveOptions, type ValidSpec, validateSpec } from "@fullgrid/bs-pricing";
import type { SpecFlags } from "../flags";
import { about, nameOf } from "../io/source";
import { progressBar } from "../print/progress";
import { isFields, readDocument, takeField } from "./document";
import { withOverrides } from "./overrides";

export interface SpecFile {
  readonly spec: ValidSpec;
  /** Runs one of the library's solvers on the spec, with a progress bar. */
  readonly solveWith: <T>(solver: (spec: Spec, options: SolveOptions) => T) => T;
}

function isBook(document: unknown): boolean {
  const items = isFields(document) ? takeField(document, "contracts")[0] : document;
  return Array.isArray(items) && items.some(isFields);
}

export async function readSpec(path: string, flags: SpecFlags): Promise<SpecFile> {
  const input = withOverrides(await readDocument(path, flags), flags);
  if (isBook(input)) throw new InputError(`${nameOf(path)} is a book of contracts. Price it with "fullgrid book".`);
  const { repairCorrelation } = flags;
  const { spec } = about(path, () => validateSpec(input, { repairCorrelation }));
  return {
    spec,
    // A solver is given the spec as it was written, so that its result carries the validator's warnings.
    solveWith: (solver) => solver(input as Spec, { repairCorrelation, onProgress: progressBar() }),
  };
}
