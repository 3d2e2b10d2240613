// Bundles the command from the workspace's sources, with every dependency inside. Usage: node build.js [folder]
import { build } from "esbuild";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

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

/** Each command is a chunk of its own, loaded when it is run. Names are kept, so that stack traces can be read. */
const command = {
  ...shared,
  entryPoints: {
    main: "src/main.ts",
    "book-worker": "src/book/worker.ts",
    "scenario-worker": "src/scenarios/worker.ts",
  },
  platform: "node",
  target: "node20",
  format: "esm",
  mainFields: ["module", "main"],
  splitting: true,
  chunkNames: "chunk-[hash]",
  minifySyntax: true,
  minifyWhitespace: true,
  // The CommonJS dependencies ask for Node's own modules through `require`.
  banner: { js: 'import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);' },
};

/** The script that `plot` copies into its page. */
const page = {
  ...shared,
  entryPoints: { page: "src/page/main.ts" },
  platform: "browser",
  target: "es2022",
  format: "iife",
  minify: true,
};

/** The licence of every bundled dependency, which must travel with its code. */
function licences(results) {
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  return [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(join(here, folder, name), "utf8");
    const { name, license } = JSON.parse(read("package.json"));
    const file = readdirSync(join(here, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `# ${name} (${license})\n\n${file ? read(file).trim() : ""}\n\n`;
  });
}

function publish(name, contents) {
  const draft = join(outdir, `.${name}.${process.pid}`);
  writeFileSync(draft, contents, { mode: name === "main.js" ? 0o755 : 0o644 });
  renameSync(draft, join(outdir, name));
}

// esbuild has already printed the cause of a failure.
const results = await Promise.all([command, page].map((target) => build(target))).catch(() => process.exit(1));
const files = new Map(results.flatMap((result) => result.outputFiles).map((f) => [basename(f.path), f.contents]));

// main.js goes last, so that it never names a chunk that is not there yet.
mkdirSync(outdir, { recursive: true });
publish("package.json", '{ "type": "module" }\n');
publish("THIRD-PARTY-LICENCES.txt", licences(results).join(""));
for (const [name, contents] of files) if (name !== "main.js") publish(name, contents);
publish("main.js", files.get("main.js"));
for (const name of readdirSync(outdir)) {
  if (/^chunk-\w{8}\.js$/.test(name) && !files.has(name)) rmSync(join(outdir, name), { force: true });
}
