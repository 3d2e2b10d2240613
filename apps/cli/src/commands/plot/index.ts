import { queryPoint } from "@fullgrid/bs-pricing";
import { ExitCode } from "../../exit-code";
import { checkOutput, writeAtomically } from "../../io/output";
import { about } from "../../io/source";
import { readSurface } from "../../io/surface-file";
import { print, printJson } from "../../io/terminal";
import type { JsonFlag } from "../../options/flags";
import { formatBytes } from "../../print/numbers";
import { headline } from "../../print/valuation";
import { pageOf } from "./document";

export async function run(path: string, flags: JsonFlag & { readonly out: string }): Promise<ExitCode> {
  const { surface, bytes } = await readSurface(path);
  checkOutput(flags.out, [path]);
  // A surface that cannot answer without its custom payoff is refused here, and not by an empty page.
  about(path, () => queryPoint(surface, surface.spec.market.spots));
  const page = pageOf({ title: headline(surface.spec), data: bytes, script: "page.js" });
  await writeAtomically(flags.out, (write) => write(page));

  const size = Buffer.byteLength(page);
  if (flags.json) printJson({ file: flags.out, bytes: size });
  else print(`Saved ${flags.out} (${formatBytes(size)}). Open it in a browser; it needs no network.`);
  return ExitCode.done;
}
