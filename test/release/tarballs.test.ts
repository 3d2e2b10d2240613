// The packed packages, installed by npm into empty projects outside the checkout.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { brokenClaims, examplesIn } from "../support/examples";
import { libraries, npm, root, run, scratchFolder, tsc, write } from "../support/project";
import { expectMargrabe, expectSobolNotice, expectToPriceAnExample, EXCHANGE_OPTION, INSTALL } from "./checks";

const scratch = scratchFolder();
const tarballs = join(scratch, "the desk's tarballs");

/** Node 20 cannot require an ES module before 20.19, so neither may this one. */
const PLAIN = ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));

beforeAll(() => void run(root, process.execPath, "scripts/tarballs.js", tarballs));

function install(project: string, names: string[]): void {
  const packed = readdirSync(tarballs);
  write(join(project, "package.json"), "{}");
  const files = names.map((name) =>
    join(
      tarballs,
      packed.find((file) => file.startsWith(`fullgrid-${name}-`))!,
    ),
  );
  npm(project, ...INSTALL, ...files);
}

/** pnpm packs the root's licence only with a package that has no file of a like name, so the others keep a copy. */
function expectReadmeAndLicence(folder: string): void {
  expect(readdirSync(folder)).toContain("README.md");
  expect(readFileSync(join(folder, "LICENSE"), "utf8")).toBe(readFileSync(join(root, "LICENSE"), "utf8"));
}

describe("tt-cross with only tt-core beside it", () => {
  const project = join(scratch, "cross");
  let source: string;

  beforeAll(() => {
    install(project, ["tt-core", "tt-cross"]);
    source = examplesIn("packages/tt-cross/README.md")[0].source;
  });

  test("needs no other package of ours", () => {
    expect(readdirSync(join(project, "node_modules/@fullgrid"))).toEqual(["tt-core", "tt-cross"]);
  });

  test.each([
    ["esm", "example.mjs"],
    ["cjs", "example.cjs"],
  ] as const)("runs its README example as %s", (format, file) => {
    write(join(project, file), transformSync(source, { loader: "ts", format }).code);
    const output = run(project, process.execPath, ...PLAIN, file);
    expect(output).toMatch(/\d/);
    expect(brokenClaims(source, output)).toEqual([]);
  });

  test.each([
    ["node16", ["typed.mts", "typed.cts"]],
    ["commonjs", ["typed.ts"]],
  ])("passes tsc with --module %s", (module, files) => {
    for (const file of files) write(join(project, file), source);
    const options = ["--noEmit", "--strict", "--target", "es2022", "--module", module];
    expect(run(project, process.execPath, tsc, ...options, ...files)).toBe("");
  });
});

test("the packed command prices an example", () => {
  const project = join(scratch, "command");
  install(project, ["cli"]);
  expectReadmeAndLicence(join(project, "node_modules/@fullgrid/cli"));
  expectToPriceAnExample(project);
});

describe("all the libraries", () => {
  const project = join(scratch, "libraries");
  beforeAll(() => install(project, libraries));

  const installed = (path: string) => join(project, "node_modules/@fullgrid", path);
  const node = (...args: string[]) => run(project, process.execPath, ...PLAIN, ...args);
  const entries = libraries.flatMap((name) => {
    const { exports } = JSON.parse(readFileSync(join(root, "packages", name, "package.json"), "utf8"));
    return Object.keys(exports).flatMap((path) => (path.endsWith(".json") ? [] : name + path.slice(1)));
  });

  test.each(entries)("%s exports the same names to ESM and CJS", (entry) => {
    const list = (module: string) => `console.log(Object.keys(${module}("@fullgrid/${entry}")).sort().join())`;
    const imported = node("--input-type=module", "-e", list("await import"));
    expect(imported).toMatch(/\w/);
    expect(node("-e", list("require"))).toBe(imported);
  });

  test("every entry has types for both", () => {
    const imports = entries.map((entry, at) => `export * as entry${at} from "@fullgrid/${entry}";`).join("\n");
    const files = ["entries.mts", "entries.cts"];
    for (const file of files) write(join(project, file), imports);
    expect(node(tsc, "--noEmit", "--strict", "--target", "es2022", "--module", "node16", ...files)).toBe("");
  });

  test.each([
    ["module", "await import"],
    ["commonjs", "require"],
  ])("bs-pricing prices, and fits with its bundled optimizer, as %s", (type, load) => {
    const script = `const { calibrate, priceOption } = ${load}("@fullgrid/bs-pricing");
      const spec = ${JSON.stringify(EXCHANGE_OPTION)};
      const result = priceOption(spec);
      spec.market.correlation = 0.1;
      console.log(JSON.stringify([result, calibrate(spec, [{ price: result.price }], { fit: "correlation" })]));`;
    const [result, fit] = JSON.parse(node(`--input-type=${type}`, "-e", script));
    expectMargrabe(result);
    expect(fit.parameters[0].value).toBeCloseTo(EXCHANGE_OPTION.market.correlation, 2);
  });

  test("the schema can be reached by the package's name", () => {
    expect(node("-p", `require("@fullgrid/bs-pricing/spec.schema.json").title`).trim()).toBe("Fullgrid spec");
  });

  test("the work of others comes with its licence", () => {
    for (const file of ["THIRD-PARTY-LICENCES.txt", "dist/index.js", "dist/index.cjs"]) {
      expectSobolNotice(installed(`references/${file}`));
    }
    const bundled = readFileSync(installed("bs-pricing/dist/THIRD-PARTY-LICENCES.txt"), "utf8");
    expect(bundled).toMatch(/# ml-levenberg-marquardt \(MIT\)[^#]*Copyright/);
  });

  test.each(libraries)("%s carries its README and licence", (name) => {
    expectReadmeAndLicence(installed(name));
  });

  test("a bundle of bs-pricing prices in Chromium", async () => {
    const contents = `import { priceOption } from "@fullgrid/bs-pricing"; globalThis.priceOption = priceOption;`;
    const [bundle] = buildSync({
      stdin: { contents, resolveDir: project },
      bundle: true,
      minify: true,
      write: false,
    }).outputFiles;
    const browser = await chromium.launch({ executablePath: findChromium() });
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: bundle.text });
      expectMargrabe(await page.evaluate(`priceOption(${JSON.stringify(EXCHANGE_OPTION)})`));
    } finally {
      await browser.close();
    }
  });
});

function findChromium(): string {
  const candidates = [
    process.env.CHROMIUM_PATH ?? "",
    ...process.env.PATH!.split(delimiter).map((folder) => join(folder, "chromium")),
  ];
  const found = candidates.find(existsSync);
  if (!found) throw new Error("Chromium is missing. Install it, or set CHROMIUM_PATH to its path.");
  return found;
}
