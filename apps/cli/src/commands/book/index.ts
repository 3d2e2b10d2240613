import { InputError } from "@fullgrid/bs-pricing";
import { availableParallelism } from "node:os";
import type { ExitCode } from "../../exit-code";
import { csvLine } from "../../formats/csv/write";
import { readEntries } from "../../formats/documents/book";
import { folderOf, isFields, readDocument, takeField } from "../../formats/documents/document";
import { MarketResolver } from "../../formats/market/resolve";
import { checkOutput, writeDirectly } from "../../io/output";
import { whenInterrupted } from "../../io/signals";
import { nameOf } from "../../io/source";
import { note, print, printJson, stream, warn } from "../../io/terminal";
import type { SpecFlags } from "../../options/flags";
import { progressBar } from "../../print/progress";
import { sharingFits } from "./fits";
import { draftsOf, type Shared } from "./jobs";
import { withMarkets } from "./markets";
import { threadPool } from "./pool";
import { drain, enqueue, type Queue } from "./queue";
import { columnsOf, lineOf, pruneResults, rowOf } from "./results";
import { addRow, complaintsOf, emptyTally, exitCodeOfBook, progressOf, summaryOf, type Tally } from "./tally";

interface Flags extends SpecFlags {
  readonly out: string;
  readonly resume?: boolean;
  readonly market?: string;
  readonly greeks?: boolean;
  readonly workers?: number;
}

interface Run {
  readonly queue: Queue;
  readonly columns: readonly string[];
  readonly tally: Tally;
}

/** The file may hold a bare market, or a spec to take it from. */
async function readShared(flags: Flags): Promise<Shared> {
  if (flags.market === undefined) return {};
  const document = await readDocument(flags.market, flags);
  return {
    market: (isFields(document) && takeField(document, "market")[0]) || document,
    folder: folderOf(flags.market),
  };
}

async function pricePending(
  { queue, columns, tally }: Run,
  flags: Flags,
  write: (text: string) => unknown,
): Promise<void> {
  const executor = sharingFits(threadPool(flags.workers ?? availableParallelism()));
  const showProgress = flags.out === "-" ? undefined : progressBar();
  showProgress?.(progressOf(tally));
  try {
    if (!flags.resume) await write(csvLine(columns));
    await drain(queue.jobs(), executor, async (job, outcome) => {
      const row = rowOf(job, outcome);
      await write(lineOf(row, columns));
      addRow(tally, row);
      showProgress?.(progressOf(tally));
    });
  } finally {
    await executor.close();
  }
}

async function keepWhatHolds({ queue, columns, tally }: Run, path: string): Promise<void> {
  tally.dropped = await pruneResults(path, columns, (row) => {
    if (!queue.pending.delete(row.fingerprint ?? "")) return false;
    addRow(tally, row);
    tally.kept++;
    return true;
  });
}

async function priceToFile(book: Run, flags: Flags): Promise<void> {
  if (flags.resume) await keepWhatHolds(book, flags.out);
  const advise = (): void => note(`Stopped after ${progressOf(book.tally).stage}. Add --resume to go on.`);
  await writeDirectly({ path: flags.out, flag: flags.resume ? "a" : "w" }, (write) =>
    whenInterrupted(advise, () => pricePending(book, flags, write)),
  );
}

export async function run(path: string, flags: Flags): Promise<ExitCode> {
  const start = performance.now();
  const toFile = flags.out !== "-";
  const inPlace = !flags.resume;
  if (toFile) checkOutput(flags.out, [path, flags.market], { inPlace });
  else if (flags.resume || flags.json) throw new InputError("--resume and --json need --out to name a file.");

  const resolver = new MarketResolver(flags);
  const drafts = draftsOf(readEntries(path, flags), folderOf(path), await readShared(flags), flags);
  const queue = await enqueue(withMarkets(drafts, resolver));
  if (toFile) checkOutput(flags.out, resolver.paths, { inPlace });
  if (queue.pending.size === 0)
    throw new InputError(`${nameOf(path)} holds no contracts. Check that it is the right file.`);
  const tally = emptyTally(queue.pending.size);
  const book = { queue, columns: columnsOf(flags.greeks ?? false, queue.namesAssets), tally };
  await (toFile ? priceToFile(book, flags) : pricePending(book, flags, stream));

  const seconds = (performance.now() - start) / 1000;
  if (flags.json) printJson({ ...tally, seconds, file: flags.out, warnings: queue.warnings });
  else if (toFile) print(summaryOf(tally, flags.out, seconds));
  warn(...queue.warnings);
  complaintsOf(tally).forEach(note);
  return exitCodeOfBook(tally);
}
