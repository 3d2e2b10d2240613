import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { pool } from "workerpool";
import type { CsvPiece } from "../csv/records";
import { piecePricer, type PricedPiece, type Task } from "./piece";

/** A file shorter than this is priced sooner than a thread can start. */
const SHORT_FILE = 250_000;
/** Half of V8's default, so that a batch's arrays are freed sooner. */
const YOUNG_MEGABYTES = 24;

/** Prices the pieces of a file side by side, and yields them in order. Only a few are held at a time. */
export async function* pricePieces(
  pieces: AsyncIterable<CsvPiece>,
  task: Task,
  workers: number,
): AsyncGenerator<PricedPiece> {
  const script = fileURLToPath(new URL("./scenario-worker.js", import.meta.url));
  const workerThreadOpts = { workerData: task, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES } };
  const threads = pool(script, { maxWorkers: workers, workerType: "thread", workerThreadOpts });
  const priceHere = piecePricer(task);
  let characters = 0;
  const price = async (piece: CsvPiece): Promise<PricedPiece> => {
    characters += piece.text.length;
    return workers === 1 || characters < SHORT_FILE ? priceHere(piece) : threads.exec("price", [piece]);
  };
  try {
    yield* Readable.from(pieces, { highWaterMark: 1 }).map(price, { concurrency: 2 * workers });
  } finally {
    await threads.terminate(true);
  }
}
