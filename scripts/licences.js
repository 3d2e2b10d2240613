// The licences of the code that a bundle takes in, which must travel with it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

/** What a package ships them as. One of our own has the file in its folder if its source holds the work of others. */
export const LICENCES = "THIRD-PARTY-LICENCES.txt";

function licenceOfDependency(folder) {
  const read = (name) => readFileSync(join(folder, name), "utf8");
  const { name, license } = JSON.parse(read("package.json"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `# ${name} (${license})\n\n${file ? read(file).trim() : ""}\n\n`;
}

/** `inputs` are the paths in esbuild's metafile, which count from `base`. */
export function licencesOf(inputs, base) {
  const foldersLike = (pattern) =>
    [...new Set(inputs.flatMap((path) => path.match(pattern) ?? []))].sort().map((folder) => resolve(base, folder));
  const dependencies = foldersLike(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/).map(licenceOfDependency);
  const notices = foldersLike(/^[./]*packages\/[^/]+/).map((folder) => join(folder, LICENCES));
  return [...dependencies, ...notices.filter(existsSync).map((path) => `${readFileSync(path, "utf8")}\n`)].join("");
}
