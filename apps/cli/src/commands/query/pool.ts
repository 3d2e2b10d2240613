import { InputError } from "@fullgrid/bs-pricing";
import { Readable } from "node:stream";
import type { CsvPiece } from "../../formats/csv/records";
import { threadsOf } from "../../workers/threads";
import { piecePricer, type PricedPiece, type Task } from "./piece";

/** A file shorter than this is priced sooner than a thread can start. */
const SHORT_FILE = 250_000;

/** Prices the pieces of a file side by side, and yields them in order. Only a few are held at a time. */
export async function* pricePieces(
  pieces: AsyncIterable<CsvPiece>,
  task: Task,
  workers: number,
): AsyncGenerator<PricedPiece> {
  const threads = threadsOf("scenario-worker.js", workers, task);
  const priceHere = piecePricer(task);
  let characters = 0;
  const price = async (piece: CsvPiece): Promise<PricedPiece> => {
    characters += piece.text.length;
    return workers === 1 || characters < SHORT_FILE ? priceHere(piece) : threads.exec("price", [piece]);
  };
  try {
    yield* Readable.from(pieces, { highWaterMark: 1 }).map(price, { concurrency: 2 * workers });
  } catch (error) {
    // An error loses its class on the way from a thread.
    throw error instanceof Error && error.name === "InputError" ? new InputError(error.message) : error;
  } finally {
    await threads.terminate(true);
  }
}
