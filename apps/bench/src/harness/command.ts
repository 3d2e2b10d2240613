import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ChildOptions, type ChildRun, measureNode } from "./child";
import { repositoryPath } from "./publish";

export function commandPath(): string {
  return process.env.FULLGRID_MAIN ?? repositoryPath("apps/cli/dist/main.js");
}

/** Measures a run of the built command. A run that misses its tolerance still counts; any other failure throws. */
export function measureCommand(args: readonly string[], options?: ChildOptions): ChildRun {
  const run = measureNode([commandPath(), ...args], options);
  if (run.exitCode !== 0 && run.exitCode !== 3) throw new Error(`fullgrid ${args.join(" ")} failed:\n${run.stderr}`);
  return run;
}

/** Gives `work` a folder, as a function from a name to its path, and removes the folder afterwards. */
export function inScratchFolder<T>(work: (pathOf: (name: string) => string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "fullgrid-bench-"));
  try {
    return work((name) => join(folder, name));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
