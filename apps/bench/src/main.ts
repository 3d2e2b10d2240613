// Runs suites, each in a process of its own: `main.ts [suite...] [--flag...]`. A suite is a folder with a main.ts.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** These are long, so they run only when named. */
const ON_REQUEST = ["paper", "accuracy", "peers", "notes"];

const entryOf = (suite: string): string => fileURLToPath(new URL(`${suite}/main.ts`, import.meta.url));
const suites = readdirSync(new URL(".", import.meta.url)).filter((name) => existsSync(entryOf(name)));

const args = process.argv.slice(2).filter((arg) => arg !== "--");
const firstFlag = args.findIndex((arg) => arg.startsWith("-"));
const named = firstFlag < 0 ? args : args.slice(0, firstFlag);
const flags = args.slice(named.length);

const unknown = named.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`There is no suite "${unknown}". Choose from ${suites.join(", ")}.`);
  process.exit(2);
}

for (const suite of named.length > 0 ? named : suites.filter((name) => !ON_REQUEST.includes(name))) {
  const { status } = spawnSync(process.execPath, [...process.execArgv, entryOf(suite), ...flags], { stdio: "inherit" });
  if (status !== 0) {
    console.error(`The suite "${suite}" failed.`);
    process.exitCode = status ?? 1;
  }
}
