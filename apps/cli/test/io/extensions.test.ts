import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { checkExtension } from "../../src/io/extensions";
import { createProgram } from "../../src/program";
import { scratch } from "../harness";

const file = scratch();

test.each([
  ["book b.jsonl --out", "out.xlsx", /would hold CSV, which a \.xlsx file does not\. End its name in \.csv\.$/],
  ["book b.jsonl --json --out", "out.json", /would hold CSV/],
  ["book b.jsonl --out", "out.csv.gz", /would hold CSV/],
  ["query s.fgs --scenarios s.csv --out", "OUT.PARQUET", /would hold CSV/],
  ["query s.fgs --scenarios s.csv --out", "out.json", /or pass --json/],
  ["query s.fgs --scenarios s.csv --json --out", "out.csv", /would hold JSON.*or leave out --json/],
  ["solve spec.yaml --out", "out.npz", /would hold a surface.*\.fgs/],
  ["plot s.fgs --out", "out.png", /would hold HTML/],
  ["market spec.yaml --out", "out.pdf", /would hold HTML/],
  ["init", "spec.csv", /would hold YAML/],
])("%s %s is refused before any input is read", async (words, name, message) => {
  await expect(createProgram().parseAsync([...words.split(" "), file(name)], { from: "user" })).rejects.toThrow(
    message,
  );
  expect(existsSync(file(name))).toBe(false);
});

test.each(["-", "out", "out.CSV", "out.txt", "prices.2026-03-09", "out.csv.tmp", "runs.json/out", "/dev/null"])(
  "%s may hold CSV",
  (name) => expect(() => checkExtension(name, "CSV")).not.toThrow(),
);
