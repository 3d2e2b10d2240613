import type { Surface } from "@fullgrid/bs-pricing";
import { fstatSync } from "node:fs";
import { availableParallelism } from "node:os";
import { ExitCode, exitCodeOf } from "../../exit-code";
import type { Layout } from "../../formats/scenarios/layout";
import { openScenarios, type ScenarioFlags } from "../../formats/scenarios/read";
import { isLabelTitle, splitByLook } from "../../formats/scenarios/unused";
import { decodeText } from "../../formats/text/read";
import { checkOutput, writeAtomically } from "../../io/output";
import { nameOf, readChunks, sizeOf } from "../../io/source";
import { clearStatus, note, stream, warn } from "../../io/terminal";
import type { JsonFlag } from "../../options/flags";
import { count, grouped } from "../../print/numbers";
import { progressBar } from "../../print/progress";
import { formatOf } from "./piece";
import { pricePieces } from "./pool";

export interface QueryFlags extends ScenarioFlags, JsonFlag {
  readonly greeks?: boolean;
  readonly time?: number;
  readonly out?: string;
  readonly workers?: number;
}

/** Each worker takes memory, so the default does not grow with the machine. */
const USUAL_WORKERS = 2;

/** The input that is priced as one batch. Larger ones cost less time a row, and more memory, above all with Greeks. */
const BATCH_BYTES = { prices: 2 ** 17, greeks: 2 ** 15 };

interface Tally {
  rows: number;
  faults: number;
  firstFault?: string;
}

/** A file's text, and the share of the file that has been read, if its size is known. */
function watchedText(path: string, flags: QueryFlags): [AsyncGenerator<string>, () => number | undefined] {
  const size = sizeOf(path);
  let read = 0;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of readChunks(path, Infinity, BATCH_BYTES[flags.greeks ? "greeks" : "prices"])) {
      read += chunk.length;
      yield chunk;
    }
  }
  return [decodeText(counted(), nameOf(path), flags), () => size && read / size];
}

/** Every column but the spots and the rows' label. */
function unusedColumns({ titles, columns, hasHeader }: Layout): string[] {
  const others = [...titles.keys()].filter((at) => !columns.includes(at));
  const label = others.find((at) => (hasHeader && titles[at] !== "" ? isLabelTitle(titles[at]) : at === 0));
  const [inputs, rest] = splitByLook(
    titles,
    others.filter((at) => at !== label),
  );
  const pointed = `These columns do NOT change the price: ${inputs.join(", ")}. A saved surface varies only in the spots. Solve again for another market or contract, or pass --time for a later date.`;
  const plain = `These columns are not used, only copied to the output: ${rest.join(", ")}.`;
  return [...(inputs.length > 0 ? [pointed] : []), ...(rest.length > 0 ? [plain] : [])];
}

async function priceInto(
  write: (text: string) => unknown,
  surface: Surface,
  path: string,
  flags: QueryFlags,
): Promise<Tally> {
  const [input, shareRead] = watchedText(path, flags);
  const { dialect, pieces, warnings } = await openScenarios({ path, text: input }, surface.spec.market, flags);
  warn(...warnings, ...unusedColumns(dialect.layout));
  const { time, greeks, json, workers = Math.min(availableParallelism(), USUAL_WORKERS) } = flags;
  const task = { surface, dialect, time, greeks, json };
  const format = formatOf(task);
  // Rows that go to a terminal, or to a pager on it, are their own progress.
  const showProgress = write === stream && !fstatSync(1).isFile() ? undefined : progressBar();
  const tally: Tally = { rows: 0, faults: 0 };

  await write(format.opening);
  for await (const { text, rows, faults, firstFault } of pricePieces(pieces, task, workers)) {
    if (tally.rows > 0 && rows > 0 && format.separator) await write(format.separator);
    await write(text);
    tally.rows += rows;
    tally.faults += faults;
    tally.firstFault ??= firstFault;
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
    `error: ${grouped(faults)} of ${count(rows, "row")} could not be priced; see "error" in each. The first is ${firstFault}`,
  );
  return ExitCode.badInput;
}
