// Gets a checkout ready with nothing but Node and npm. This runs before anything is installed, so it has no imports
// but Node's own.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const command = join(root, "apps/cli/dist/main.js");

/** What the last install and the last build were made from. */
const INSTALL_STAMP = "node_modules/.cache/fullgrid/install";
const COMMAND_STAMP = "node_modules/.cache/fullgrid/command";

/** Standard output is kept for the command's own results. */
const TO_STDERR = ["ignore", 2, 2];

/** Settings of an outer `npm install` that would otherwise steer our own install. */
const OUTER_SETTINGS = /^npm_config_(global|location|(local_|global_)?prefix|force|omit|include|save.*|package.*)$/i;

function environment() {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTER_SETTINGS.test(name));
  const path = inherited.find(([name]) => name.toUpperCase() === "PATH") ?? ["PATH", ""];
  return {
    ...Object.fromEntries(inherited),
    [path[0]]: join(root, "node_modules/.bin") + delimiter + path[1],
    FULLGRID_BOOTSTRAP: "1",
    TURBO_TELEMETRY_DISABLED: "1",
  };
}

/** Runs a program in the root folder. If it fails, so does this process, with the code that a shell would give. */
function run(program, args, options) {
  const { error, signal, status } = spawnSync(program, args, { cwd: root, env: environment(), ...options });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(signal ? 128 + constants.signals[signal] : (status ?? 1));
}

/** Runs a script by its path from the root. No shell comes between, so its arguments need no quoting on any system. */
export function node(script, args, stdio) {
  run(process.execPath, [join(root, script), ...args], { stdio });
}

export function turbo(args, stdio = "inherit") {
  node("node_modules/turbo/bin/turbo", ["run", ...args], stdio);
}

function contentsOf(path) {
  return existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : undefined;
}

function stamp(path, contents) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), contents);
}

function workspaces() {
  const within = (group) => readdirSync(join(root, group)).map((name) => join(group, name));
  return [".", ...within("packages"), ...within("apps")].filter((at) => existsSync(join(root, at, "package.json")));
}

function hasDependencies(folder) {
  const { dependencies, devDependencies } = JSON.parse(contentsOf(join(folder, "package.json")));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join(root, folder, "node_modules", name)));
}

export function ensureInstalled() {
  const lockfile = contentsOf("pnpm-lock.yaml");
  if (contentsOf(INSTALL_STAMP) === lockfile && workspaces().every(hasDependencies)) return;
  const { packageManager } = JSON.parse(contentsOf("package.json"));
  console.error(`Installing dependencies with ${packageManager}...`);
  const options = ["--frozen-lockfile", "--prod=false", "--config.confirmModulesPurge=false", "--reporter=append-only"];
  // On Windows npx is a batch file, which only a shell can start. No shell needs these words quoted.
  run(["npx", "--yes", packageManager, "install", ...options].join(" "), [], { stdio: TO_STDERR, shell: true });
  stamp(INSTALL_STAMP, lockfile);
}

function* filesUnder(folder) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (/^(\.|node_modules$|dist$|test$)|\.md$/.test(entry.name)) continue;
    if (entry.isDirectory()) yield* filesUnder(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
}

/** Changes whenever one of the files is edited, added or removed, without reading any. */
function fingerprint(files) {
  const hash = createHash("sha256");
  for (const file of files) {
    const stats = statSync(file, { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest("hex");
}

function sources() {
  const files = ["packages", "apps/cli"].flatMap((folder) => [...filesUnder(join(root, folder))]);
  return fingerprint([join(root, "pnpm-lock.yaml"), ...files.filter((file) => !file.endsWith(".generated.ts"))]);
}

function bundle() {
  return existsSync(dirname(command)) ? fingerprint(filesUnder(dirname(command))) : "none";
}

/** Builds the command if it is missing or stale. It is bundled from source, so the libraries need no build. */
export function ensureCommand() {
  const before = sources();
  if (contentsOf(COMMAND_STAMP) === before + bundle()) return;
  ensureInstalled();
  console.error("Building the fullgrid command...");
  turbo(["generate", "--output-logs=errors-only"], TO_STDERR);
  node("apps/cli/build.js", [], TO_STDERR);
  stamp(COMMAND_STAMP, before + bundle());
}
