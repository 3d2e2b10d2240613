import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { plainValue, readNumber } from "../../src/formats/csv/numbers";
import { recordsOf, wholeRecords } from "../../src/formats/csv/records";
import { csvCell } from "../../src/formats/csv/write";
import { collect } from "../../src/io/iterables";
import { streamOf } from "../harness";

test("records and their lines survive being streamed a line at a time", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1,"\n ') });
  const rows = fc.array(fc.tuple(fc.constant("x"), cell, cell), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(rows, async (table) => {
      const text = Papa.unparse(table, { newline: "\n" });
      const pieces = await collect(wholeRecords(streamOf(...text.split(/(?<=\n)/)), ","));
      const records = pieces.flatMap((piece) => recordsOf(piece.text, ",", piece.line));
      expect(records.map(({ cells }) => cells)).toEqual(table);
      expect(records).toEqual(recordsOf(text, ","));
    }),
  );
});

test("a stray quote costs only its own row", () => {
  const records = recordsOf('a,1\n"b,2\nc,3\n"d",4\n"e,5\nf,6\n', ",");
  expect(records.filter(({ fault }) => fault).map(({ line }) => line)).toEqual([2, 5]);
  expect(records.map(({ cells }) => cells[1])).toEqual(["1", "2", "3", "4", "5", "6"]);
});

test.each(["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE"])(
  "numbers as %s writes them are read back",
  (locale) => {
    const format = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 });
    fc.assert(
      fc.property(fc.integer({ min: -1e9, max: 1e9 }), (cents) => {
        expect(readNumber(format.format(cents / 100), { delimiter: ";" })).toBe(cents / 100);
      }),
    );
  },
);

test("a decimal is read to the same last bit as by Number", () => {
  fc.assert(
    fc.property(fc.stringMatching(/^\d{1,10}(\.\d{0,10})?$/), (cell) => {
      expect(plainValue(cell)).toBe(Number(cell));
    }),
    { numRuns: 2000 },
  );
});

test("1.234 is settled by a flag, by other cells or by what is plausible, and is otherwise refused", () => {
  expect(readNumber("1.234", { delimiter: ";", stated: "," })).toBe(1234);
  expect(readNumber("1.234", { delimiter: ";", shown: "." })).toBe(1.234);
  expect(readNumber("1.234", { delimiter: ";" }, (value) => value > 1000)).toBe(1234);
  expect(readNumber("1.234", { delimiter: "," })).toBe(1.234);
  expect(readNumber("1.234", { delimiter: ";" })).toMatch(/1.234 or 1234.*--decimal/);
});

test.each(["", ".", "0x10", "Infinity", "1,2,3", "1.2.3", "10%", "12 abc", "#N/A"])("%j is not a number", (cell) => {
  expect(readNumber(cell, { delimiter: ";" })).toBeTypeOf("string");
});

test("no cell becomes a formula, and numbers stay numbers", () => {
  for (const text of ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t=1", "=1\n2"])
    expect(csvCell(text)).toBe(`"'${text}"`);
  for (const text of ["-1.5", "+3", "-1e-7", "plain"]) expect(csvCell(text)).toBe(text);
  expect(csvCell("a;=1")).toBe('"a;=1"');
});
