import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";

const root = fileURLToPath(new URL("..", import.meta.url));
const workspace = mkdtempSync(join(tmpdir(), "fullgrid-edges-"));

const PRICING = "packages/bs-pricing/src";
const IMPORTED = "model/model model/black-scholes spec/spec products/note/terms engines/principal-axes/step/run";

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
  [`${PRICING}/engines/allowed.ts`, 'import "../model/model";'],
  [`${PRICING}/engines/reads-spec.ts`, 'import "../spec/spec";', "forbidden-folder-edge"],
  [`${PRICING}/engines/principal-axes/grid/up.ts`, 'import "../step/run";', "forbidden-folder-edge"],
  [`${PRICING}/engines/builds-model.ts`, 'import "../model/black-scholes";', "engine-reads-market"],
  [`${PRICING}/surface/knows-notes.ts`, 'import "../products/note/terms";', "product-by-name"],
  [`${PRICING}/risk/knows-engine.ts`, 'import "../engines/principal-axes/step/run";', "engine-by-name"],
  [`${PRICING}/newcomer/index.ts`, 'import "../model/model";', "unlisted-folder"],
  [`${PRICING}/time/hen.ts`, 'import "./egg";', "cycle"],
  ["apps/cli/src/io/upwards.ts", 'import "../commands/price";', "forbidden-folder-edge"],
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
  for (const name of IMPORTED.split(" ")) writeFileSync(place(`${PRICING}/${name}.ts`), "export {};");
  writeFileSync(place(`${PRICING}/time/egg.ts`), 'import "./hen";');
  writeFileSync(place("apps/cli/src/commands/price.ts"), "export {};");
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
  if (rule === "cycle") expect(outcome.stdout).toMatch(/error cycle: \S+time\/(hen|egg)\.ts/);
  else if (rule) expect(outcome.stdout).toContain(`error ${rule}: ${file}`);
  else expect(outcome.stdout).not.toContain(file);
});
