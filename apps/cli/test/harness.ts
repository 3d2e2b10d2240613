import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { afterAll, expect } from "vitest";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

/** The built command. `npm test` builds it first. */
export const main = process.env.FULLGRID_MAIN ?? join(root, "apps/cli/dist/main.js");

/** Node parses any extra certificates as it starts, which can take as long as the command. */
export const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function fullgrid(
  args: string[],
  options: { input?: string | Uint8Array; cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Outcome {
  return spawnSync(process.execPath, [main, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    input: "",
    env,
    ...options,
  });
}

export function start(args: string[]): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, [main, ...args], { env });
}

/** What a command prints with --json. It must succeed. */
export function json(args: string[], input?: string | Uint8Array) {
  const { status, stdout, stderr } = fullgrid([...args, "--json"], { input });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Bad input gets exit code 2 and one message, with no results and no stack trace. */
export function expectRefusal({ status, stdout, stderr }: Outcome, message: string | RegExp): void {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
}

/** A folder that goes when the test file ends. The function gives a path in it, and writes there if given contents. */
export function scratch(): (name: string, contents?: string | Uint8Array) => string {
  const folder = mkdtempSync(join(tmpdir(), "fullgrid-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name, contents) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
}

export function example(name: string): string {
  return join(root, "examples", name);
}

export function parseCsv(text: string): Record<string, string>[] {
  const { data, errors } = Papa.parse<Record<string, string>>(text, {
    header: true,
    delimiter: ",",
    skipEmptyLines: true,
  });
  expect(errors).toEqual([]);
  return data;
}

export function readCsv(path: string): Record<string, string>[] {
  return parseCsv(readFileSync(path, "utf8"));
}

/** The items, as a stream delivers them. */
export async function* streamOf<T>(...items: T[]): AsyncGenerator<T> {
  yield* items;
}
