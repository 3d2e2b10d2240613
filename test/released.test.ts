// Programs and files made for a release keep working. Each folder of released/ was recorded from one, and never changes.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../packages/bs-pricing/src";
import { answersOf, columnsOf, commandOf, exportsOf, flagsOf, jsonFieldsOf, priceOf } from "./released/observe.js";
import { root, scratchFolder } from "./support/project";

const records = join(root, "test/released");
const releases = readdirSync(records).filter((name) => /^[0-9a-f]{7}$/.test(name));

/** Matches whatever holds the same keys, or more, with numbers that differ by roundoff at most. */
function upToRoundoff(value) {
  if (typeof value === "number") return expect.closeTo(value, 8);
  if (Array.isArray(value)) return value.map(upToRoundoff);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, upToRoundoff(item)]));
}

test("the first release is on record", () => expect(releases).toContain("8a074c2"));

describe.each(releases)("release %s", (release) => {
  const record = JSON.parse(readFileSync(join(records, release, "record.json"), "utf8"));
  const folder = scratchFolder();
  cpSync(join(records, release, "examples"), folder, { recursive: true });
  const fullgrid = commandOf(root, folder);

  test.each(Object.keys(record.answers))("%s opens, and answers as it did", (name) => {
    const answers = answersOf(library, join(records, release, "surfaces", name));
    expect(answers).toMatchObject(upToRoundoff(record.answers[name]));
  });

  test.each(Object.keys(record.prices))("%s has the price that it had", (name) => {
    const [then, now] = [record.prices[name], priceOf(fullgrid, name)];
    // Two honest prices lie within their estimates of one another. A fixed grid has none, and must not move.
    const allowed = then.errorEstimate === null ? 1e-4 * then.price : then.errorEstimate + now.errorEstimate;
    expect(now.converged).toBe(then.converged);
    expect(Math.abs(now.price - then.price)).toBeLessThanOrEqual(allowed);
    const largest = Math.max(...then.delta.map(Math.abs));
    then.delta.forEach((delta, asset) => expect(Math.abs(now.delta[asset] - delta)).toBeLessThan(1e-2 * largest));
  });

  test("every export is still there", async () => {
    const now = await exportsOf(root, Object.keys(record.exports));
    for (const entry in record.exports)
      expect(now[entry], entry).toEqual(expect.arrayContaining(record.exports[entry]));
  });

  test("every command and flag is still there", () => {
    expect(flagsOf(fullgrid)).toEqual(expect.arrayContaining(record.flags));
  });

  test("every JSON field keeps its name and type, and every CSV column its place", () => {
    const [fields, columns] = [jsonFieldsOf(fullgrid), columnsOf(fullgrid)];
    for (const line in record.jsonFields)
      expect(fields[line], line).toEqual(expect.arrayContaining(record.jsonFields[line]));
    for (const line in record.columns)
      expect(columns[line].slice(0, record.columns[line].length), line).toEqual(record.columns[line]);
  });
});
