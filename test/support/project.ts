import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const libraries = readdirSync(join(root, "packages"));
export const tsc = join(root, "node_modules/typescript/bin/tsc");

/** A folder outside the checkout, removed when the test file ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "fullgrid-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function write(path: string, contents: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** What a user's shell would hold: nothing that npm, pnpm or the test runner added on the way here. */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const added =
    /^(npm_(package|lifecycle|command|execpath|config_(local_prefix|user_agent))|INIT_CWD$|NODE_(PATH|ENV)$|VITEST|FULLGRID_|Path$)/;
  const kept = Object.entries(process.env).filter(([name]) => !added.test(name));
  const path = process.env.PATH?.split(delimiter).filter((folder) => !folder.includes("node_modules"));
  return { ...Object.fromEntries(kept), PATH: path?.join(delimiter), NO_COLOR: "1", FORCE_COLOR: undefined };
}

/** Runs a program and returns its output. A failure throws, with all that it printed. */
export function run(cwd: string, program: string, ...args: string[]): string {
  const options = { cwd, env: cleanEnvironment(), encoding: "utf8", timeout: 480_000 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

/** On Windows npm is a batch file, which only a shell can start, so its script is run instead. */
export function npm(cwd: string, ...args: string[]): string {
  if (process.platform !== "win32") return run(cwd, "npm", ...args);
  return run(cwd, process.execPath, join(dirname(process.execPath), "node_modules/npm/bin/npm-cli.js"), ...args);
}
