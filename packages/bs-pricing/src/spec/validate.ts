import { checkContract } from "./contract";
import { maturityOf } from "./dates";
import { checkMarket } from "../market/check";
import { read } from "../input/read";
import { specSchema, type ReadSpec } from "./schema";
import { checkSolver } from "./solver";
import type { ValidSpec } from "./spec";
import type { Reader } from "../input/readers";

export interface ValidateOptions {
  /** Replace an asymmetric or indefinite correlation matrix by the nearest valid one, and warn. @defaultValue false */
  readonly repairCorrelation?: boolean;
}

export interface Validated {
  readonly spec: ValidSpec;
  /** What was repaired, and what is allowed but looks like a slip. */
  readonly warnings: readonly string[];
}

let schema: Reader<ReadSpec> | undefined;

/**
 * Checks a spec and fills in its defaults. Keys and keywords may be in any letter case, and `"25%"` stands for 0.25.
 *
 * @throws InputError for the first fault, naming the field and the mend.
 * @example
 * const { spec, warnings } = validateSpec(JSON.parse(text), { repairCorrelation: true });
 */
export function validateSpec(input: unknown, options: ValidateOptions = {}): Validated {
  const given = read((schema ??= specSchema()), input, "The spec");
  const warnings: string[] = [];
  const market = checkMarket(given.market, options.repairCorrelation ?? false, warnings);
  const contract = checkContract(given.contract, market, warnings);
  return { spec: { market, contract, solver: checkSolver(given.solver, market, maturityOf(contract)) }, warnings };
}
