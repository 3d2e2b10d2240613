import { workerData } from "node:worker_threads";
import { Transfer, worker } from "workerpool";
import type { CsvPiece } from "../csv/records";
import { piecePricer, type Task } from "./piece";

const pricePiece = piecePricer(workerData as Task);

worker({
  price(piece: CsvPiece) {
    const priced = pricePiece(piece);
    return new Transfer(priced, [priced.bytes.buffer]);
  },
});
