import { InputError, type SolveOptions, type Spec, validateSpec, type ValidSpec } from "@fullgrid/bs-pricing";
import { aboutAsync, nameOf } from "../../io/source";
import type { SpecFlags } from "../../options/flags";
import { progressBar } from "../../print/progress";
import { explained } from "../market/origins";
import { type Resolved, resolveOne } from "../market/resolve";
import { selectAssets } from "../market/select";
import { fieldOf, folderOf, isFields, readDocument, takeField, withField } from "./document";
import { optionBehind, withOverrides } from "./overrides";
import { commaHint } from "./value";

interface Warned {
  readonly warnings: readonly string[];
}

export interface SpecFile {
  readonly spec: ValidSpec;
  /** The spec's own file, and the market files that were read. */
  readonly paths: readonly string[];
  /** Runs one of the library's solvers on the spec, with a progress bar. A result with warnings is `reported`. */
  readonly solveWith: <T extends object>(solver: (spec: Spec, options: SolveOptions) => T) => T;
  /** Adds the warnings of the market files, and names those files in the others. What is saved must not have this. */
  readonly reported: <T extends Warned>(result: T) => T;
}

function isBook(document: unknown): boolean {
  const items = isFields(document) ? takeField(document, "contracts")[0] : document;
  return Array.isArray(items) && items.some(isFields);
}

function hasWarnings(result: object): result is Warned {
  return "warnings" in result;
}

/** What is no spec is left for the validator. */
async function resolved(
  document: unknown,
  path: string,
  flags: SpecFlags,
): Promise<Omit<Resolved, "market"> & { input: unknown; paths: string[] }> {
  const market = isFields(document) ? fieldOf(document, "market") : undefined;
  if (!isFields(document) || !isFields(market))
    return { input: document, warnings: [], origins: { indices: [], files: {} }, paths: [] };
  const selection = selectAssets(market, fieldOf(document, "contract"));
  const read = await resolveOne({ ...selection, folder: folderOf(path) }, flags);
  return { ...read, input: withField(document, "market", read.market) };
}

/** A number that a comma has split shows as a list of the wrong length, or as one asset too many. */
function withCommaHint(error: InputError, document: unknown): InputError {
  const valueAt = (path: readonly string[]): unknown =>
    path.reduce((part, key) => (isFields(part) ? fieldOf(part, key.toLowerCase()) : undefined), document);
  const [field = ""] = /\b(market|contract|solver)(\.\w+)+/.exec(error.message) ?? [];
  const countsAssets = /market\.spots has|market\.correlation is missing/.test(error.message);
  const hint = commaHint(valueAt(field.split("."))) ?? (countsAssets && commaHint(valueAt(["market", "spots"])));
  return hint ? new InputError(`${error.message} ${hint}`) : error;
}

export async function readSpec(path: string, flags: SpecFlags): Promise<SpecFile> {
  const document = await readDocument(path, flags);
  try {
    return await specIn(document, path, flags);
  } catch (error) {
    throw error instanceof InputError ? withCommaHint(error, document) : error;
  }
}

async function specIn(document: unknown, path: string, flags: SpecFlags): Promise<SpecFile> {
  if (isBook(document)) throw new InputError(`${nameOf(path)} is a book of contracts. Price it with "fullgrid book".`);
  const { input, warnings, origins, paths } = await aboutAsync(path, () =>
    resolved(withOverrides(document, flags), path, flags),
  );
  const { repairCorrelation } = flags;

  function explaining<T>(step: () => T, prefix: (message: string) => string = () => ""): T {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(prefix(error.message) + explained(error.message, origins))
        : error;
    }
  }
  const reported: SpecFile["reported"] = (result) => ({
    ...result,
    warnings: [...warnings, ...result.warnings.map((warning) => explained(warning, origins))],
  });
  // A fault in a setting that an option gave is the option's, and not the file's.
  const culprit = (message: string): string => `${optionBehind(message, flags) ?? nameOf(path)}: `;
  return {
    spec: explaining(() => validateSpec(input, { repairCorrelation }), culprit).spec,
    paths: [path, ...paths],
    reported,
    solveWith(solver) {
      // A solver is given the spec as it was written, so that its result carries the validator's warnings.
      const result = explaining(() => solver(input as Spec, { repairCorrelation, onProgress: progressBar() }));
      return hasWarnings(result) ? reported(result) : result;
    },
  };
}
