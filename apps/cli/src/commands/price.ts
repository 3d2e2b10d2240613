import { priceOption } from "@fullgrid/bs-pricing";
import type { ExitCode } from "../exit-code";
import { exitCodeOf } from "../exit-code";
import { readSpec } from "../formats/documents/spec";
import { print, printJson, warn } from "../io/terminal";
import type { SpecFlags } from "../options/flags";
import { valuation } from "../print/valuation";

export async function run(path: string, flags: SpecFlags): Promise<ExitCode> {
  const { spec, solveWith } = await readSpec(path, flags);
  const result = solveWith(priceOption);
  if (flags.json) printJson(result);
  else print(...valuation(spec, result));
  warn(...result.warnings);
  return exitCodeOf(result);
}
