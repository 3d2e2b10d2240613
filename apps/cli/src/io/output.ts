import { InputError } from "@fullgrid/bs-pricing";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { attempt, fileError } from "./file-error";

export type Write = (data: string | Uint8Array) => void;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs `lastAct` if a signal stops the work, and then lets the signal end the process as it would have. */
export async function whenInterrupted<T>(lastAct: () => void, work: () => Promise<T>): Promise<T> {
  const release = (): void => SIGNALS.forEach((signal) => process.off(signal, stop));
  function stop(signal: NodeJS.Signals): void {
    lastAct();
    release();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, stop);
  return work().finally(release);
}

function statOf(path: string): fs.Stats | undefined {
  return attempt("write to", path, () => fs.statSync(path, { throwIfNoEntry: false }));
}

/** Refuses, before any long work, an output that cannot be written or that would destroy one of the inputs. */
export function checkOutput(path: string, inputs: readonly (string | undefined)[] = []): void {
  if (path === "-" || path === "") throw new InputError("This output cannot go to standard output. Name a file.");
  const target = statOf(path);
  if (target?.isDirectory() || path.endsWith("/")) throw fileError("EISDIR", "write to", path);
  attempt("write to", path, () => fs.accessSync(target ? path : dirname(path), fs.constants.W_OK));
  if (!target?.isFile()) return;
  for (const input of inputs) {
    const source = input === "-" ? fs.fstatSync(0) : input === undefined ? undefined : statOf(input);
    if (source?.ino === target.ino && source.dev === target.dev) {
      throw new InputError(`${path} is an input too, and would be lost. Give --out another name.`);
    }
  }
}

/** Opens a file for `produce`, whose every write has reached the system when it returns. */
export async function writeDirectly<T>(
  { path, flag, name = path }: { path: string; flag: "w" | "wx" | "a"; name?: string },
  produce: (write: Write) => T | Promise<T>,
): Promise<T> {
  const file = attempt("write to", name, () => fs.openSync(path, flag));
  try {
    const result = await produce((data) => attempt("write to", name, () => fs.writeFileSync(file, data)));
    if (fs.fstatSync(file).isFile()) attempt("write to", name, () => fs.fsyncSync(file));
    return result;
  } finally {
    fs.closeSync(file);
  }
}

/** Writes a draft beside the file and renames it, so that a kill or a full disk leaves the old file whole. */
export async function writeAtomically<T>(path: string, produce: (write: Write) => T | Promise<T>): Promise<T> {
  const old = statOf(path);
  // A device or a pipe has no contents to protect, and must not be replaced.
  if (old && !old.isFile()) return writeDirectly({ path, flag: "w" }, produce);

  const target = old ? fs.realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}-${Date.now()}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  return whenInterrupted(discard, async () => {
    const result = await writeDirectly({ path: draft, flag: "wx", name: path }, (write) => {
      if (old) attempt("write to", path, () => fs.chmodSync(draft, old.mode));
      return produce(write);
    });
    attempt("write to", path, () => fs.renameSync(draft, target));
    return result;
  }).finally(discard);
}
