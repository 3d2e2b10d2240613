import type { Values } from "./types";

/** Work that yields whatever the user's function returned and is handed back the values, so one code serves both ways. */
export type Task<Result> = Generator<Values | PromiseLike<Values>, Result, Values>;

/** How long an asynchronous run may hold the event loop. */
const MILLISECONDS_A_TURN = 25;

export function runNow<Result>(task: Task<Result>): Result {
  let step = task.next();
  while (!step.done) {
    if (isPromise(step.value)) {
      throw new TypeError("The function returned a promise. Use crossAsync or approximateAsync.");
    }
    step = task.next(step.value);
  }
  return step.value;
}

/** Thrown inside a run to unwind it to where it returns its best result. */
export class Interruption extends Error {
  constructor(readonly reason: "max-calls" | "max-seconds" | "aborted") {
    super(reason);
  }
}

export async function runLater<Result>(task: Task<Result>, signal?: AbortSignal): Promise<Result> {
  let turnStart = performance.now();
  let step = task.next();
  while (!step.done) {
    const values = await unlessAborted(step.value, signal);
    // Promises alone never let a timer fire, and with it AbortSignal.timeout.
    if (performance.now() - turnStart > MILLISECONDS_A_TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStart = performance.now();
    }
    step = values === ABORTED ? task.throw(new Interruption("aborted")) : task.next(values);
  }
  return step.value;
}

const ABORTED = Symbol("aborted");

function unlessAborted(answer: Values | PromiseLike<Values>, signal?: AbortSignal): Promise<Values | typeof ABORTED> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(ABORTED);
    signal?.addEventListener("abort", abort);
    Promise.resolve(answer)
      .then(resolve, (error: unknown) => (signal?.aborted ? abort() : reject(error)))
      .finally(() => signal?.removeEventListener("abort", abort));
    if (signal?.aborted) abort();
  });
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}
