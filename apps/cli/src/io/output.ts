import { InputError } from "@fullgrid/bs-pricing";
import * as fs from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { attempt, fileError } from "./file-error";
import { whenInterrupted } from "./signals";

export type Write = (data: string | Uint8Array) => void;

function statOf(path: string): fs.Stats | undefined {
  return attempt("write to", path, () => fs.statSync(path, { throwIfNoEntry: false }));
}

function draftBeside(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 50)}.${process.pid}-${Date.now()}.tmp`);
}

/** Permissions do not tell: root has them all, and yet cannot make a file in /proc or on a share that refuses it. */
function tryCreatingBeside(path: string): void {
  const draft = draftBeside(path);
  fs.closeSync(fs.openSync(draft, "wx"));
  fs.rmSync(draft);
}

/** Makes a new name survive a power cut. Windows and some network disks cannot, and the file is saved all the same. */
function syncFolderOf(path: string): void {
  let folder: number | undefined;
  try {
    fs.fsyncSync((folder = fs.openSync(dirname(path), "r")));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EIO") throw error;
  } finally {
    if (folder !== undefined) fs.closeSync(folder);
  }
}

/** Refuses, before any long work, an output that cannot be written or that would destroy one of the inputs. */
export function checkOutput(
  path: string,
  inputs: readonly (string | undefined)[] = [],
  { inPlace = false }: { /** The file is for `writeDirectly`, and needs no draft. */ inPlace?: boolean } = {},
): void {
  if (path === "-" || path === "") throw new InputError("This output cannot go to standard output. Name a file.");
  const target = statOf(path);
  if (target?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw fileError("EISDIR", "write to", path);
  attempt("write to", path, () => {
    if (!target) return tryCreatingBeside(path);
    fs.accessSync(path, fs.constants.W_OK);
    if (target.isFile() && !inPlace) tryCreatingBeside(fs.realpathSync(path));
  });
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
    if (flag === "w") attempt("write to", name, () => syncFolderOf(path));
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
  const draft = draftBeside(target);
  const discard = (): void => fs.rmSync(draft, { force: true });
  return whenInterrupted(discard, async () => {
    const result = await writeDirectly({ path: draft, flag: "wx", name: path }, (write) => {
      if (old) attempt("write to", path, () => fs.chmodSync(draft, old.mode));
      return produce(write);
    });
    attempt("write to", path, () => fs.renameSync(draft, target));
    attempt("write to", path, () => syncFolderOf(target));
    return result;
  }).finally(discard);
}
