import { describeMarket, InputError, type MarketSummary } from "@fullgrid/bs-pricing";
import { type ExitCode, exitCodeOf } from "../../exit-code";
import { type MarketFile, readMarket } from "../../formats/market/read-market";
import { checkOutput, writeAtomically } from "../../io/output";
import { about } from "../../io/source";
import { clearStatus, note, print, stream, warn } from "../../io/terminal";
import type { SpecFlags } from "../../options/flags";
import { count, formatBytes } from "../../print/numbers";
import { progressBar } from "../../print/progress";
import { marketPage } from "./page";
import { marketTables } from "./tables";

interface MarketFlags extends SpecFlags {
  readonly assets?: readonly string[];
  readonly out?: string;
}

/** One slip in a whole universe may give a warning for each asset, which would bury the results. */
const MOST_WARNINGS = 100;

function summaryOf(file: MarketFile, { assets, repairCorrelation }: MarketFlags): MarketSummary {
  const { marketSize, warnings, explain } = file;
  try {
    const summary = describeMarket(file, { assets, repairCorrelation, onProgress: progressBar() });
    return { ...summary, marketSize, warnings: [...warnings, ...summary.warnings.map(explain)] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(explain(error.message)) : error;
  }
}

/** One asset at a time, as the local vols of a whole universe are more than one string can hold. */
async function streamJson({ assets, ...rest }: MarketSummary): Promise<void> {
  clearStatus();
  await stream(`${JSON.stringify(rest, null, 2).slice(0, -"\n}".length)},\n  "assets": [`);
  for (const [at, asset] of assets.entries()) {
    await stream(`${at > 0 ? "," : ""}${`\n${JSON.stringify(asset, null, 2)}`.replaceAll("\n", "\n    ")}`);
  }
  await stream("\n  ]\n}\n");
}

export async function run(path: string, flags: MarketFlags): Promise<ExitCode> {
  const { out } = flags;
  const file = await readMarket(path, flags);
  if (out !== undefined) checkOutput(out, [path, ...file.paths]);
  const summary = about(path, () => summaryOf(file, flags));
  const page = out === undefined ? undefined : { out, ...marketPage(summary) };
  if (page) await writeAtomically(page.out, (write) => write(page.html));

  if (flags.json) await streamJson(summary);
  else print(...marketTables(summary));
  const more = summary.warnings.length - MOST_WARNINGS;
  warn(...summary.warnings.slice(0, MOST_WARNINGS), ...(page?.warnings ?? []));
  if (more > 0) note(`${count(more, "more warning")}: --json has them all.`);
  if (page) {
    note(
      `Saved ${page.out} (${formatBytes(Buffer.byteLength(page.html))}). Open it in a browser; it needs no network.`,
    );
  }
  return exitCodeOf(summary);
}
