import { type Spec, type SolveOptions, type ValidSpec, validateSpec } from "@fullgrid/bs-pricing";
import type { SpecFlags } from "../flags";
import { about } from "../io/source";
import { progressBar } from "../print/progress";
import { readDocument } from "./document";
import { withOverrides } from "./overrides";

export interface SpecFile {
  readonly spec: ValidSpec;
  /** Runs one of the library's solvers on the spec, with a progress bar. */
  readonly solveWith: <T>(solver: (spec: Spec, options: SolveOptions) => T) => T;
}

export async function readSpec(path: string, flags: SpecFlags): Promise<SpecFile> {
  const input = withOverrides(await readDocument(path, flags), flags);
  const { repairCorrelation } = flags;
  const { spec } = about(path, () => validateSpec(input, { repairCorrelation }));
  return {
    spec,
    // A solver is given the spec as it was written, so that its result carries the validator's warnings.
    solveWith: (solver) => solver(input as Spec, { repairCorrelation, onProgress: progressBar() }),
  };
}
