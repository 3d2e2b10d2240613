import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const workspace = mkdtempSync(join(tmpdir(), "fullgrid-edges-"));

/** A file in a small copy of the workspace, what it imports, and the rule that must refuse it. */
const IMPORTS: [file: string, source: string, rule?: string][] = [
  ["packages/tt-cross/src/allowed.ts", 'import "@fullgrid/tt-core";'],
  ["apps/cli/src/allowed.ts", 'import "node:fs";'],
  ["packages/tt-core/src/upwards.ts", 'import "@fullgrid/tt-cross";', "forbidden-edge"],
  ["packages/references/src/types.ts", 'export type { A } from "@fullgrid/tt-core";', "forbidden-edge"],
  ["apps/cli/src/lazy.ts", 'await import("@fullgrid/tt-core");', "forbidden-edge"],
  ["packages/tt-cross/src/by-path.ts", 'import "../../tt-core/src/index";', "package-internals"],
  ["packages/tt-cross/src/deep.ts", 'import "@fullgrid/tt-core/src/index";', "unresolved"],
  ["packages/tt-core/src/files.ts", 'import "node:fs";', "node-in-package"],
  ["packages/tt-core/src/borrowed.ts", 'import "fast-check";', "undeclared-dependency"],
  ["packages/newcomer/src/index.ts", 'import "@fullgrid/tt-core";', "unlisted-package"],
];

function place(path: string): string {
  mkdirSync(dirname(join(workspace, path)), { recursive: true });
  return join(workspace, path);
}

let outcome: { status: number | null; stdout: string };

beforeAll(() => {
  for (const name of ["tt-core", "tt-cross"]) {
    cpSync(join(root, "packages", name, "package.json"), place(`packages/${name}/package.json`));
    writeFileSync(place(`packages/${name}/src/index.ts`), "export type A = number;");
    symlinkSync(join(workspace, "packages", name), place(`node_modules/@fullgrid/${name}`), "junction");
  }
  symlinkSync(join(root, "node_modules/fast-check"), place("node_modules/fast-check"), "junction");
  for (const [file, source] of IMPORTS) writeFileSync(place(file), source);
  const cruiser = join(root, "node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  const args = [cruiser, "--config", join(root, ".dependency-cruiser.cjs"), "packages", "apps"];
  outcome = spawnSync(process.execPath, args, { cwd: workspace, encoding: "utf8", env: { NO_COLOR: "1" } });
});

afterAll(() => rmSync(workspace, { recursive: true }));

test("a broken rule fails the check", () => {
  expect(outcome.status).toBeGreaterThan(0);
});

test.each(IMPORTS)("%s: %s", (file, _source, rule) => {
  if (rule) expect(outcome.stdout).toContain(`error ${rule}: ${file}`);
  else expect(outcome.stdout).not.toContain(file);
});
