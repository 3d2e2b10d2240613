// The packed packages, installed by npm into empty projects outside the checkout.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { chromium } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { brokenClaims, examplesIn } from "../support/examples";
import { libraries, root, run, scratchFolder, tsc, write } from "../support/project";
import { expectMargrabe, expectToPriceAnExample, EXCHANGE_OPTION, INSTALL } from "./checks";

const scratch = scratchFolder();
const tarballs = join(scratch, "tarballs");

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
  run(project, "npm", ...INSTALL, ...files);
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
    // Older releases of Node 20 cannot require an ES module, so neither may this one.
    const flags = ["--no-experimental-require-module"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
    const output = run(project, process.execPath, ...flags, file);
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
  expectToPriceAnExample(project);
});

describe("all the libraries", () => {
  const project = join(scratch, "libraries");
  beforeAll(() => install(project, libraries));

  const entries = [...libraries, "tt-core/linalg", "tt-core/npz"];
  test.each(entries)("%s exports the same names to ESM and CJS", (entry) => {
    const list = (module: string) => `console.log(Object.keys(${module}("@fullgrid/${entry}")).sort().join())`;
    const imported = run(project, process.execPath, "--input-type=module", "-e", list("await import"));
    expect(imported).toMatch(/\w/);
    expect(run(project, process.execPath, "-e", list("require"))).toBe(imported);
  });

  test.each(libraries)("%s carries its README and licence", (name) => {
    expect(readdirSync(join(project, "node_modules/@fullgrid", name))).toEqual(
      expect.arrayContaining(["LICENSE", "README.md"]),
    );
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
    ...process.env.PATH!.split(":").map((folder) => join(folder, "chromium")),
  ];
  const found = candidates.find(existsSync);
  if (!found) throw new Error("Chromium is missing. Install it, or set CHROMIUM_PATH to its path.");
  return found;
}
