import { expect, test } from "vitest";
import { printable } from "../../src/io/terminal";
import { numberColumn, table, textColumn } from "../../src/print/table";

const columns = [
  textColumn("Asset", ["ACME", "日立"]),
  numberColumn("Delta", [-0.5, -1e-9]),
  numberColumn("Vega", [12, 3]),
];

test("points line up, and wide characters take two cells", () => {
  expect(table(columns, 80).split("\n")).toEqual([
    "Asset     Delta    Vega",
    "ACME   -0.50000  12.000",
    "日立    0.00000   3.000",
  ]);
});

test("a table wider than the terminal goes on below", () => {
  expect(table(columns, 20).split("\n\n")[1]).toBe("Asset    Vega\nACME   12.000\n日立    3.000");
});

test("text from a file cannot steer the terminal", () => {
  expect(printable("a\x1b[2J\nb")).toBe("a\uFFFD[2J\nb");
});
