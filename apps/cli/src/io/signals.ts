import { constants } from "node:os";

/** Ctrl-C, a request to stop, a closed terminal, and on Windows Ctrl-Break. */
const STOPS = (["SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"] as const).filter((name) => name in constants.signals);

/** Listens for the signals that would stop the process, until the function that it returns is called. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOPS) process.on(signal, listener);
  return () => STOPS.forEach((signal) => process.off(signal, listener));
}

/** Windows cannot raise a signal, and a container's first process ignores its own: these exit with a shell's code for it. */
export function endBySignal(signal: NodeJS.Signals): never {
  if (process.platform !== "win32") process.kill(process.pid, signal);
  process.exit(128 + constants.signals[signal]);
}

/** Runs `lastAct` if a signal stops the work, and then lets the signal end the process as it would have. */
export async function whenInterrupted<T>(lastAct: () => void, work: () => Promise<T>): Promise<T> {
  const release = onStopSignal((signal) => {
    lastAct();
    release();
    endBySignal(signal);
  });
  return work().finally(release);
}
