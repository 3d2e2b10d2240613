import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { columnsOf, lineOf, pruneResults } from "../../../src/commands/book/results";
import { csvLine } from "../../../src/formats/csv/write";
import { scratch } from "../../harness";

const file = scratch();
const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
const columns = columnsOf(false);

test("results that are cut at any byte keep exactly their whole rows", async () => {
  const rows = [
    { id: 'é, "x"', price: "1.5", fingerprint: "f1" },
    { id: "b", error: "two\nlines", fingerprint: "f2" },
  ];
  const lines = [csvLine(columns), ...rows.map((row) => lineOf(row, columns))];
  const bytes = Buffer.from(lines.join(""));
  for (let length = 0; length <= bytes.length; length++) {
    const path = file("cut.csv", bytes.subarray(0, length));
    await pruneResults(path, columns, () => true);
    const whole = lines.filter((_, at) => at === 0 || Buffer.byteLength(lines.slice(0, at + 1).join("")) <= length);
    expect(readFileSync(path, "utf8")).toBe(whole.join(""));
  }
  expect(stderr).not.toHaveBeenCalled();
});

test.each([
  ["name,amount\nx,1\n", "does not have the header"],
  [csvLine(columnsOf(true)), "written with --greeks"],
])("another kind of file is left alone", async (text, message) => {
  const path = file("other.csv", text);
  await expect(pruneResults(path, columns, () => true)).rejects.toThrow(message);
  expect(readFileSync(path, "utf8")).toBe(text);
});
