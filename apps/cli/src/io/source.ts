import { InputError } from "@fullgrid/bs-pricing";
import { createReadStream, statSync } from "node:fs";
import { attempt, explainFileError } from "./file-error";
import { note } from "./terminal";

export const MEGABYTE = 2 ** 20;

let standardInputTaken = false;

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

function standardInput(): AsyncIterable<Buffer> {
  if (standardInputTaken) throw new InputError("Only one input can be - (standard input). Put the other in a file.");
  standardInputTaken = true;
  if (process.stdin.isTTY) note("Reading standard input. End it with Ctrl-D.");
  return process.stdin;
}

/** The size of a file, or `undefined` for a stream. */
export function sizeOf(path: string): number | undefined {
  const stats = path === "-" ? undefined : attempt("read", path, () => statSync(path));
  return stats?.isFile() ? stats.size : undefined;
}

/** The bytes of a file, or of standard input for `-`, refused as soon as they are known to pass the limit. */
export async function* readChunks(path: string, limit = Infinity, chunkBytes?: number): AsyncGenerator<Buffer> {
  if ((sizeOf(path) ?? 0) > limit) throw tooLarge(path, limit);
  let total = 0;
  try {
    for await (const chunk of path === "-" ? standardInput() : createReadStream(path, { highWaterMark: chunkBytes })) {
      if ((total += chunk.length) > limit) throw tooLarge(path, limit);
      yield chunk;
    }
  } catch (error) {
    throw explainFileError(error, "read", nameOf(path));
  }
}

export function tooLarge(path: string, limit: number, mend = "Check that it is the right file."): InputError {
  return new InputError(`${nameOf(path)} is larger than the limit of ${Math.round(limit / MEGABYTE)} MB. ${mend}`);
}

function naming(path: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${nameOf(path)}: ${error.message}`) : error;
}

/** Runs a step that judges a file's contents, and names the file in what it refuses. */
export function about<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw naming(path, error);
  }
}

export function aboutAsync<T>(path: string, step: () => Promise<T>): Promise<T> {
  return step().catch((error: unknown) => Promise.reject(naming(path, error)));
}
