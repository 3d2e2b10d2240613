import {
  InputError,
  type SolveOptions,
  type Spec,
  type Validated,
  validateSpec,
  type ValidSpec,
} from "@fullgrid/bs-pricing";
import { nameOf } from "../../io/source";
import type { SpecFlags } from "../../options/flags";
import { progressBar } from "../../print/progress";
import { isFields, readDocument, takeField } from "./document";
import { optionBehind, withOverrides } from "./overrides";

export interface SpecFile {
  readonly spec: ValidSpec;
  /** Runs one of the library's solvers on the spec, with a progress bar. */
  readonly solveWith: <T>(solver: (spec: Spec, options: SolveOptions) => T) => T;
}

function isBook(document: unknown): boolean {
  const items = isFields(document) ? takeField(document, "contracts")[0] : document;
  return Array.isArray(items) && items.some(isFields);
}

/** A fault in a setting that an option gave is the option's, and not the file's. */
function validated(input: unknown, path: string, flags: SpecFlags): Validated {
  try {
    return validateSpec(input, { repairCorrelation: flags.repairCorrelation });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${optionBehind(error.message, flags) ?? nameOf(path)}: ${error.message}`);
  }
}

export async function readSpec(path: string, flags: SpecFlags): Promise<SpecFile> {
  const document = await readDocument(path, flags);
  if (isBook(document)) throw new InputError(`${nameOf(path)} is a book of contracts. Price it with "fullgrid book".`);
  const input = withOverrides(document, flags);
  const { repairCorrelation } = flags;
  const { spec } = validated(input, path, flags);
  return {
    spec,
    // A solver is given the spec as it was written, so that its result carries the validator's warnings.
    solveWith: (solver) => solver(input as Spec, { repairCorrelation, onProgress: progressBar() }),
  };
}
