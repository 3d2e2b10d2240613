import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { describeMachine } from "./machine";
import { replaceMarked, toMarkdown, type Table } from "./table";

/** With `--quick` a suite runs small cases, and nothing is written. */
export const quick = process.argv.includes("--quick");

export interface Report {
  /** Names the file in apps/bench/results. */
  readonly suite: string;
  /** The page that holds the tables, from the top of the repository. @defaultValue "docs/benchmarks.md" */
  readonly page?: string;
  /** A run of only some cases, which prints its tables and writes nothing. */
  readonly partial?: boolean;
  /** Everything that was measured. */
  readonly data: unknown;
  /** By the name in their markers. A string is Markdown. */
  readonly tables: Readonly<Record<string, Table | string>>;
  /** Other files, such as SVG plots, by their path from the top of the repository. */
  readonly files?: Readonly<Record<string, string>>;
}

/** The absolute form of a path from the top of the repository. */
export function repositoryPath(path: string): string {
  return fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
}

/** Prints the tables and, unless the run is quick, saves the results and rewrites the tables in the docs. */
export function publish({ suite, page = "docs/benchmarks.md", partial, data, tables, files = {} }: Report): void {
  const texts = Object.entries(tables).map(([name, table]) => ({
    name,
    text: typeof table === "string" ? table : toMarkdown(table),
  }));
  for (const { name, text } of texts) console.log(`\n${name}\n\n${text}`);
  if (quick || partial) return;

  const machine = describeMachine();
  save(`apps/bench/results/${suite}.json`, `${JSON.stringify({ suite, machine, data }, null, 2)}\n`);
  for (const [path, content] of Object.entries(files)) save(path, content);
  let content = readFileSync(repositoryPath(page), "utf8");
  for (const { name, text } of texts) content = replaceMarked(content, name, text);
  if (content.includes("<!-- bench:machine -->")) content = replaceMarked(content, "machine", `Machine: ${machine}.`);
  save(page, content);
}

function save(path: string, content: string): void {
  mkdirSync(dirname(repositoryPath(path)), { recursive: true });
  writeFileSync(repositoryPath(path), content);
}
