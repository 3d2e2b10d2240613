import { workerData } from "node:worker_threads";
import { worker } from "workerpool";
import { piecePricer, type Task } from "./piece";

worker({ price: piecePricer(workerData as Task) });
