import fc from "fast-check";
import { expect, test } from "vitest";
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
  ["an empty last document", "---\na: 1\n---\n", { a: 1 }],
])("reads %s", async (_, text, value) => {
  expect(await parseDocument(text, "-")).toEqual(value);
});

const doubling = Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

test.each([
  ["a repeated JSON key", '{"a": 1,\n "a": 2}', /line 2, column 2: "a" is given twice/],
  ["a missing comma", '{"a": 1\n "b": 2}', /line 2.*comma is missing/],
  ["a repeated YAML key", "a: 1\na: 2", /line 2.*given twice/],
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
