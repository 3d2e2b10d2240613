import { encodeSurface, solveSurface } from "@fullgrid/bs-pricing";
import type { ExitCode } from "../exit-code";
import { exitCodeOf } from "../exit-code";
import { readSpec } from "../formats/documents/spec";
import { checkOutput, writeAtomically } from "../io/output";
import { print, printJson, warn } from "../io/terminal";
import type { SpecFlags } from "../options/flags";
import { formatBytes } from "../print/numbers";
import { coverageFacts, regionColumns } from "../print/surface";
import { valuation } from "../print/valuation";

export async function run(path: string, flags: SpecFlags & { readonly out: string }): Promise<ExitCode> {
  const { solveWith, reported, paths } = await readSpec(path, flags);
  checkOutput(flags.out, paths);
  const surface = solveWith(solveSurface);
  const bytes = encodeSurface(surface);
  await writeAtomically(flags.out, (write) => write(bytes));

  const { spec, region, regionError } = surface;
  const result = reported(surface.result);
  if (flags.json) printJson({ ...result, region, regionError, file: flags.out, bytes: bytes.length });
  else {
    const report = valuation(spec, result, { facts: coverageFacts(surface), columns: regionColumns(surface) });
    print(...report, `Saved ${flags.out} (${formatBytes(bytes.length)}).`);
  }
  warn(...result.warnings);
  return exitCodeOf(result);
}
