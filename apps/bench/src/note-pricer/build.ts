import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describeMachine, repositoryPath } from "../harness";

const FLAGS = ["-std=c++17", "-O3", "-march=native", "-fno-math-errno"];

const HOW_TO_INSTALL =
  "Install one with `sudo apt-get install g++` on Debian or Ubuntu, or `xcode-select --install` on macOS, " +
  "or set CXX to the path of GCC or Clang.";

export function nativePath(name: string): string {
  return fileURLToPath(new URL(`native/${name}`, import.meta.url));
}

/**
 * The path of the pricer compiled from `main.cpp` in a folder, by default the note pricer's. It is built when its
 * sources, the compiler or the machine have changed.
 */
export function buildPricer(compiler = process.env.CXX || "c++", folder = nativePath("")): string {
  const sources = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const hash = createHash("sha256").update(JSON.stringify([compiler, FLAGS, describeMachine(), sources]));
  const program = repositoryPath(`apps/bench/node_modules/.cache/pricer-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(program)) return program;

  // Another process may be building it too, and must never run half a file.
  const draft = `${program}-${process.pid}`;
  mkdirSync(dirname(program), { recursive: true });
  const { error, status, stderr } = spawnSync(compiler, [...FLAGS, join(folder, "main.cpp"), "-o", draft]);
  if (error) {
    throw new Error(`This benchmark needs a C++17 compiler, and "${compiler}" did not start. ${HOW_TO_INSTALL}`);
  }
  if (status !== 0) throw new Error(`${compiler} could not build ${folder}:\n${stderr.toString()}`);
  renameSync(draft, program);
  return program;
}

/** Ends a suite with the reason, and no stack trace, if the pricer cannot be built. */
export function demandPricer(): void {
  try {
    buildPricer();
  } catch (error) {
    console.error((error as Error).message);
    process.exit(2);
  }
}
