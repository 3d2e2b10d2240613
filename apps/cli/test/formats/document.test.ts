import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { parseDocument } from "../../src/formats/documents/document";
import { parseJson } from "../../src/formats/documents/json";
import { withOverrides } from "../../src/formats/documents/overrides";

test("JSON is read as JSON.parse reads it", () => {
  fc.assert(fc.property(fc.json({ maxDepth: 5 }), (text) => void expect(parseJson(text)).toEqual(JSON.parse(text))));
});

test.each([
  ["comments and a trailing comma", '// note\n{"a": [1, 2,], /* why */}', { a: [1, 2] }],
  ["YAML in brackets", "{a: [1, 2]}", { a: [1, 2] }],
  ["exponents without a point", "a: 1e-4", { a: 1e-4 }],
  ["merge keys", "a: &m {x: 1}\nb: {<<: *m, y: 2}", { a: { x: 1 }, b: { x: 1, y: 2 } }],
  ["labels that look like numbers", "id: 007\nnames: [0700, 1.10, NO]", { id: "007", names: ["0700", "1.10", "NO"] }],
  ["tickers as keys", "vols: {0001: 1, 1E5: 2, TRUE: 3}", { vols: { "0001": 1, "1E5": 2, TRUE: 3 } }],
  [
    "tickers that are words",
    "%YAML 1.1\n---\nassets: [ON, TRUE, NULL, 1E5]",
    { assets: ["ON", "TRUE", "NULL", "1E5"] },
  ],
  ["a ticker by its alias", "a: &t 005930\nasset: *t", { a: 5930, asset: "005930" }],
  [
    "numeric keys by an alias",
    "a: &s {9: 1, 5: 2}\nspots: *s",
    { a: { 9: 1, 5: 2 }, spots: { 9: 1, 5: 2 }, names: ["9", "5"] },
  ],
  ["an index", "asset: 1", { asset: 1 }],
  ["numeric keys in order", '{"spots": {"7203": 1, "5": 2}}', { spots: { 7203: 1, 5: 2 }, names: ["7203", "5"] }],
  ["lists without spaces", "a: [100,100]\nb: [90,100,110]", { a: [100, 100], b: [90, 100, 110] }],
  ["a wrapped list", "a: [1,0.5,2,\n  100,100]", { a: [1, 0.5, 2, 100, 100] }],
  ["commas that a list confirms", "{spots: [4,500, 9], vols: [1, 2, 3]}", { spots: [4, 500, 9], vols: [1, 2, 3] }],
  ["JSON as programs write it", '{"spots":[4,500.25],"vols":1}', { spots: [4, 500.25], vols: 1 }],
  ["a comma in a comment", "a: [1, # 1,000\n  2]", { a: [1, 2] }],
  ["an empty last document", "---\na: 1\n---\n", { a: 1 }],
])("reads %s", async (_, text, value) => {
  expect(await parseDocument(text, "-")).toEqual(value);
});

const doubling = Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

test.each([
  ["a repeated JSON key", '{"a": 1,\n "a": 2}', /line 2, column 2: "a" is given twice/],
  ["a missing comma", '{"a": 1\n "b": 2}', /line 2.*comma is missing/],
  ["a repeated YAML key", "a: 1\na: 2", /line 2.*given twice/],
  ["thousands in a list", "a: [4,500.25, 5,200.50]", /line 1, column 5: a comma splits 4,500.25.*thousands/],
  ["thousands in a JSON list", '{"a": [98, 12,500]}', /comma splits 12,500/],
  ["round thousands", "a: [1,000]", /comma splits 1,000/],
  ["round thousands in JSON", '{"a":[1,000]}', /comma splits 1,000/],
  ["thousands in one spot", "{spots: [4,500.25], vols: 0.2}", /comma splits 4,500.25/],
  ["thousands in a map", "a: {strike: 4,500, b: 1}", /comma splits 4,500\./],
  ["thousands in a JSON object", '{"strike": 1,000,000}', /comma splits 1,000,000/],
  ["decimal commas", "a: [0,2, 0,25]", /comma splits 0,2.*decimal comma/],
  ["a decimal comma in a map", "{rate: 2,5%}", /comma splits 2,5%/],
  ["a bare ticker in JSON", '{"names": [0700]}', /Put a name in quotes/],
  ["a tab", "a:\n\tb: 1", /line 2.*tabs/],
  ["two documents", "a: 1\n---\na: 2", /second YAML document/],
  ["nothing", " \n", /is empty/],
  ["deep JSON", `{"a": ${"[".repeat(1e5)}`, /nested more than 32/],
  ["deep YAML", `a: ${"[".repeat(1e5)}`, /nested more than 32/],
  ["an alias inside itself", "a: &a [*a]", /alias/],
  ["aliases that double forty times", ["a0: &a0 [1]", ...doubling].join("\n"), /alias/],
  ["an alias of nothing", "a: *b", /alias/],
])("refuses %s", async (_, text, message) => {
  const refusal = { name: "InputError", message: expect.stringMatching(message) };
  await expect(parseDocument(text, "-")).rejects.toMatchObject(refusal);
});

test("a flag replaces the spec's setting, however the spec spells it", () => {
  const spec = { market: 1, Solver: { TIME_STEPS: 8, bits: 5 } };
  expect(withOverrides(spec, { timeSteps: 16 })).toEqual({ market: 1, solver: { bits: 5, timeSteps: 16 } });
  expect(withOverrides({ solver: "fast" }, { bits: 6 })).toEqual({ solver: "fast" });
});

const item = (at: number) => ({ id: `n${at}`, spots: [at, 1.5], terms: { strike: at } });
const items = Array.from({ length: 500 }, (_, at) => item(at));
const long = { first: items[3], items, byId: Object.fromEntries(items.map((each) => [each.id, each])) };

test.each([
  ["blocks and aliases", stringify(long)],
  ["brackets", `a: ${JSON.stringify(items.concat(items)).replaceAll(",", ", ")}`],
  ["braces", `a: ${JSON.stringify(long.byId, null, 1).replaceAll("\n", "\n ")}`],
  ["comments", stringify(items).replaceAll("\n", " # why\n\n  # and\n")],
])("long YAML with %s is read in batches as it is read whole", async (_, text) => {
  expect(await parseDocument(text, "-")).toEqual(parse(text, { maxAliasCount: -1 }));
});

test("a fault in a long document keeps its line", async () => {
  const keys = Array.from({ length: 3000 }, (_, at) => `key${at}: 1`);
  await expect(parseDocument([...keys, "key7: 2"].join("\n"), "-")).rejects.toThrow(/line 3001.*twice/);
  await expect(parseDocument(["a: [1,, 2]", ...keys].join("\n"), "-")).rejects.toThrow("line 1,");
});
