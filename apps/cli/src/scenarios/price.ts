import { type BatchValues, queryBatch, type Surface, whyOutside } from "@fullgrid/bs-pricing";
import { fstatSync } from "node:fs";
import { ExitCode, exitCodeOf } from "../exit-code";
import type { JsonFlag } from "../flags";
import { checkOutput, writeAtomically } from "../io/output";
import { nameOf, readChunks, sizeOf } from "../io/source";
import { clearStatus, note, stream } from "../io/terminal";
import { decodeText } from "../io/text";
import { count } from "../print/numbers";
import { progressBar } from "../print/progress";
import { csvFormat, jsonFormat, type PricedBatch } from "./formats";
import { openScenarios, type ScenarioBatch, type ScenarioFlags } from "./read";

export interface QueryFlags extends ScenarioFlags, JsonFlag {
  readonly greeks?: boolean;
  readonly time?: number;
  readonly out?: string;
}

interface Tally {
  rows: number;
  faults: number;
  firstFault?: string;
}

function withValues(surface: Surface, batch: ScenarioBatch, values: BatchValues): PricedBatch {
  const faults = new Map<number, string>();
  values.price.forEach((price, row) => {
    if (!Number.isNaN(price)) return;
    const spots = batch.spots.map((column) => column[row]);
    const outside = (): string => `line ${batch.records[row].line}: ${whyOutside(surface, spots) ?? "no price."}`;
    faults.set(row, batch.faults.get(row) ?? outside());
  });
  return { ...batch, values, faults };
}

/** A file's text, and the share of the file that has been read, if its size is known. */
function watchedText(path: string, flags: QueryFlags): [AsyncGenerator<string>, () => number | undefined] {
  const size = sizeOf(path);
  let read = 0;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of readChunks(path)) {
      read += chunk.length;
      yield chunk;
    }
  }
  return [decodeText(counted(), nameOf(path), flags), () => size && read / size];
}

async function priceInto(
  write: (text: string) => unknown,
  surface: Surface,
  path: string,
  flags: QueryFlags,
): Promise<Tally> {
  const { names, spots } = surface.spec.market;
  const query = (points: Float64Array[]): BatchValues =>
    queryBatch(surface, points, { time: flags.time, greeks: flags.greeks });
  // A date that was not kept is refused here, before anything is written.
  const example = query(spots.map((spot) => Float64Array.of(spot)));

  const [text, shareRead] = watchedText(path, flags);
  const { layout, batches } = await openScenarios({ path, text }, { names, region: surface.region }, flags);
  const format = flags.json ? jsonFormat(layout) : csvFormat(layout, names, example);
  // Rows that go to a terminal, or to a pager on it, are their own progress.
  const showProgress = write === stream && !fstatSync(1).isFile() ? undefined : progressBar();
  const tally: Tally = { rows: 0, faults: 0 };

  await write(format.opening);
  for await (const batch of batches) {
    const priced = withValues(surface, batch, query(batch.spots));
    await write(format.rows(priced, tally.rows === 0));
    tally.rows += batch.records.length;
    tally.faults += priced.faults.size;
    tally.firstFault ??= [...priced.faults.values()].at(0);
    showProgress?.({ stage: count(tally.rows, "row"), fraction: shareRead() });
  }
  await write(format.closing);
  return tally;
}

/** Streams a file of scenarios through a surface, to standard output or to `flags.out`. */
export async function priceScenarios(
  { surface, path: surfacePath }: { readonly surface: Surface; readonly path: string },
  path: string,
  flags: QueryFlags,
): Promise<ExitCode> {
  const out = flags.out === "-" ? undefined : flags.out;
  if (out !== undefined) checkOutput(out, [surfacePath, path]);
  const { rows, faults, firstFault } = await (out === undefined
    ? priceInto(stream, surface, path, flags)
    : writeAtomically(out, (write) => priceInto(write, surface, path, flags)));

  clearStatus();
  if (out !== undefined) note(`Wrote ${count(rows, "row")} to ${out}.`);
  if (faults === 0) return exitCodeOf(surface.result);
  note(
    `error: ${faults} of ${count(rows, "row")} could not be priced; see "error" in each. The first is ${firstFault}`,
  );
  return ExitCode.badInput;
}
