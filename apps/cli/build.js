// Bundles the command from the workspace's sources, with every dependency inside. Usage: node build.js [folder]
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { LICENCES, licencesOf } from "../../scripts/licences.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const outdir = resolve(process.argv[2] ?? join(here, "dist"));

const shared = {
  absWorkingDir: here,
  outdir,
  bundle: true,
  write: false,
  metafile: true,
  conditions: ["@fullgrid/source"],
  logLevel: "warning",
};

/** Names are kept, so that stack traces can be read. It is CommonJS, whose compiled form Node 20 lets us cache. */
const node = {
  ...shared,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  minifySyntax: true,
  minifyWhitespace: true,
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl" },
  banner: { js: '"use strict";const bundleUrl=require("node:url").pathToFileURL(__filename);' },
};

/** The tables of code pages are a third of the code and seldom needed, so they have a file of their own. */
const command = {
  ...node,
  entryPoints: { command: "src/main.ts" },
  plugins: [
    {
      name: "code-pages",
      setup: (hooks) =>
        hooks.onResolve({ filter: /^iconv-lite$/ }, () => ({ path: "./code-pages.js", external: true })),
    },
  ],
};

const companions = {
  ...node,
  entryPoints: {
    "code-pages": "iconv-lite",
    "book-worker": "src/commands/book/worker.ts",
    "scenario-worker": "src/commands/query/worker.ts",
  },
};

/** The scripts that `plot` and `market` copy into their pages. */
const page = {
  ...shared,
  entryPoints: { page: "src/page/main.ts", "market-page": "src/page/market/main.ts" },
  platform: "browser",
  target: "es2022",
  format: "iife",
  minify: true,
};

function publish(name, contents) {
  const draft = join(outdir, `.${name}.${process.pid}`);
  writeFileSync(draft, contents, { mode: name === "main.js" ? 0o755 : 0o644 });
  renameSync(draft, join(outdir, name));
}

/** Prices this once, and keeps what V8 compiled on the way. */
const WARM_UP = `
market: { spots: [10, 11], vols: [20%, 0.3], rate: 0.05, correlation: 0.5 }
contract: { payoff: basket, type: put, strike: 21, maturity: 1, exercise: bermudan, exerciseTimes: [0.5] }`;

function cacheCompiledCode() {
  const program = `
    const { script, cachePath } = require(${JSON.stringify(join(outdir, "main.js"))});
    const { renameSync, writeFileSync } = require("node:fs");
    process.on("exit", () => {
      writeFileSync(cachePath + process.pid, script.createCachedData());
      renameSync(cachePath + process.pid, cachePath);
    });`;
  const options = { input: WARM_UP, encoding: "utf8" };
  // With this flag the command stays in one process even under a limit on its address space.
  const flags = ["--disable-wasm-trap-handler"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
  const { status, stderr } = spawnSync(process.execPath, [...flags, "--eval", program, "price", "-"], options);
  if (status !== 0) console.warn(`The built command could not price a simple contract:\n${stderr}`);
}

// esbuild has already printed the cause of a failure.
const bundle = (target) => build(target).catch(() => process.exit(1));

const results = await Promise.all([command, companions, page].map(bundle));
const files = new Map(results.flatMap((result) => result.outputFiles).map((f) => [basename(f.path), f.contents]));
const hash = createHash("sha256");
for (const contents of files.values()) hash.update(contents);
const buildHash = hash.digest("hex").slice(0, 12);
const commandName = `command-${buildHash}.js`;
const launcher = await bundle({
  ...node,
  entryPoints: { main: "src/launch.ts" },
  define: { ...node.define, BUILD_HASH: JSON.stringify(buildHash) },
});

mkdirSync(outdir, { recursive: true });
publish("package.json", '{ "type": "commonjs" }\n');
const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
publish(LICENCES, licencesOf(inputs, here));
const schema = createRequire(import.meta.url).resolve("@fullgrid/bs-pricing/spec.schema.json");
publish("spec.schema.json", readFileSync(schema));
for (const [name, contents] of files) publish(name === "command.js" ? commandName : name, contents);
// main.js goes last, so that it never names a bundle that is not there yet.
publish("main.js", launcher.outputFiles[0].contents);
for (const name of readdirSync(outdir)) {
  if (name.startsWith("command-") && !name.startsWith(commandName)) rmSync(join(outdir, name), { force: true });
}
cacheCompiledCode();
