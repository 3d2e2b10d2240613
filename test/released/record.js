// `node test/released/record.js <checkout>` records what a built release does, in a folder named after its commit.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { answersOf, columnsOf, commandOf, exportsOf, flagsOf, jsonFieldsOf, priceOf } from "./observe.js";
import { SURFACES } from "./surfaces.js";

const checkout = resolve(process.argv[2]);
const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], { cwd: checkout, encoding: "utf8" }).trim();
const folder = fileURLToPath(new URL(commit, import.meta.url));
// This fails if the folder is there: a record is never written twice.
mkdirSync(folder);

const library = await import(pathToFileURL(join(checkout, "packages/bs-pricing/dist/index.js")).href);
mkdirSync(join(folder, "surfaces"));
const answers = Object.entries(SURFACES).map(([name, spec]) => {
  const path = join(folder, "surfaces", name);
  writeFileSync(path, library.encodeSurface(library.solveSurface(spec)));
  return [name, answersOf(library, path)];
});

const scratch = mkdtempSync(join(tmpdir(), "fullgrid-"));
const filter = (path) => !/\.(md|js)$/.test(path);
for (const copy of [join(folder, "examples"), scratch])
  cpSync(join(checkout, "examples"), copy, { recursive: true, filter });
const fullgrid = commandOf(checkout, scratch);
const examples = readdirSync(scratch).filter((name) => /^(?!book).*\.(yaml|json)$/.test(name));
const entryPoints = readdirSync(join(checkout, "packages")).flatMap((name) => {
  const { exports } = JSON.parse(readFileSync(join(checkout, "packages", name, "package.json"), "utf8"));
  return Object.keys(exports).map((entry) => name + entry.slice(1));
});

const record = {
  exports: await exportsOf(checkout, entryPoints),
  flags: flagsOf(fullgrid),
  jsonFields: jsonFieldsOf(fullgrid),
  columns: columnsOf(fullgrid),
  prices: Object.fromEntries(examples.map((name) => [name, priceOf(fullgrid, name)])),
  answers: Object.fromEntries(answers),
};
rmSync(scratch, { recursive: true });

// One entry per line keeps the file short, and its diffs legible.
const sections = Object.entries(record).map(([name, entries]) => {
  const lines = Object.entries(entries).map(([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `"${name}": ${Array.isArray(entries) ? JSON.stringify(entries) : `{\n${lines.join(",\n")}\n}`}`;
});
writeFileSync(join(folder, "record.json"), `{\n${sections.join(",\n")}\n}\n`);
