import type { Progress } from "../engines/engine";
import { read } from "../input/read";
import type { Reader } from "../input/readers";
import { checkEscrow, checkMarket } from "../market/check";
import { maturityOf, productOf } from "../products/registry";
import { Timeline } from "../time/timeline";
import { type ReadSpec, specSchema } from "./schema";
import { selectAssets, withPlacesOf } from "./select-assets";
import { checkSolver } from "./solver";
import type { ValidSpec } from "./spec";

export interface ValidateOptions {
  /** Replace an asymmetric or indefinite correlation matrix by the nearest valid one, and warn. @defaultValue false */
  readonly repairCorrelation?: boolean;
}

export interface SolveOptions extends ValidateOptions {
  /** Called as the work goes on. To cancel, throw from it. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface Validated {
  readonly spec: ValidSpec;
  /** What was repaired, and what is allowed but looks like a slip. */
  readonly warnings: readonly string[];
}

let schema: Reader<ReadSpec> | undefined;

/**
 * Checks a spec, fills in its defaults, turns its times into years, keeps the contract's assets alone and fits their
 * smiles. Keys and keywords may be in any letter case, and `"25%"` stands for 0.25.
 *
 * @throws InputError for the first fault, naming the field and the mend.
 * @example
 * const { spec, warnings } = validateSpec(JSON.parse(text), { repairCorrelation: true });
 */
export function validateSpec(input: unknown, options: ValidateOptions = {}): Validated {
  const selection = selectAssets(input);
  const { spec, warnings } = withPlacesOf(selection, () => checked(selection.input, options));
  return { spec, warnings: warnings.map(selection.relabel) };
}

function checked(input: unknown, options: ValidateOptions): Validated {
  const given = read((schema ??= specSchema()), input, "The spec");
  const warnings: string[] = [];
  const market = checkMarket(given.market, options.repairCorrelation ?? false, warnings);
  const context = { market, timeline: new Timeline(market), warnings };
  const contract = productOf(given.contract).check(given.contract, context);
  checkEscrow(market, maturityOf(contract), warnings);
  return { spec: { market, contract, solver: checkSolver(given.solver, maturityOf(contract), context) }, warnings };
}
