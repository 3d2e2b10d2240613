// Every TypeScript example in the docs is type-checked and run against the built packages, as a user would meet them.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { brokenClaims, examplesIn } from "./support/examples";
import { libraries, root, run, scratchFolder, tsc, write } from "./support/project";

const readmes = libraries.map((name) => `packages/${name}/README.md`);
const manual = readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" }).filter((name) =>
  name.endsWith(".md"),
);
const examples = ["README.md", ...readmes, ...manual.map((name) => `docs/${name}`)].flatMap((page) =>
  examplesIn(page).map(({ line, source }) => ({
    place: `${page}:${line}`,
    file: `${page.replace(/\W/g, "-")}-${line}`,
    source,
  })),
);

const project = scratchFolder();

beforeAll(() => {
  mkdirSync(join(project, "node_modules/@fullgrid"), { recursive: true });
  for (const name of libraries)
    symlinkSync(join(root, "packages", name), join(project, "node_modules/@fullgrid", name), "junction");
  symlinkSync(join(root, "node_modules/@types"), join(project, "node_modules/@types"), "junction");
  cpSync(join(root, "examples"), join(project, "examples"), { recursive: true });
  for (const { file, source } of examples) write(join(project, `${file}.mts`), source);
});

test.each(readmes)("%s has an example", (page) => expect(examplesIn(page)).not.toEqual([]));

test("the examples pass the type checker", () => {
  const options = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--target",
    "es2023",
    "--module",
    "nodenext",
    "--types",
    "node",
  ];
  expect(run(project, process.execPath, tsc, ...options, ...examples.map(({ file }) => `${file}.mts`))).toBe("");
});

test.each(examples)("$place prints what it says", ({ file, source }) => {
  write(join(project, `${file}.mjs`), transformSync(source, { loader: "ts" }).code);
  const output = run(project, process.execPath, `${file}.mjs`);
  expect(brokenClaims(source, output), output).toEqual([]);
});

test("a wrong figure in an example would be noticed", () => {
  const source = "console.log(price, rank); // 1.853 16";
  expect(brokenClaims(source, "1.85312 16")).toEqual([]);
  expect(brokenClaims(source, "1.86 17")).toEqual(["1.853", "16"]);
});
