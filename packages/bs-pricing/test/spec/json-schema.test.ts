import Ajv from "ajv";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { specJsonSchema, validateSpec } from "../../src";
import { note, one, put, three, two } from "../specs";

const accepts = new Ajv({ allowUnionTypes: true }).compile(specJsonSchema());

test("the published schema is the validator's; `fullgrid schema` writes it", () => {
  expect(JSON.parse(readFileSync(new URL("../../spec.schema.json", import.meta.url), "utf8"))).toEqual(
    specJsonSchema(),
  );
});

test.each([
  { $schema: "spec.schema.json", market: { ...one, vols: "25%" }, contract: put },
  { market: three, contract: { ...put, barriers: [{ asset: "ACME", direction: "up", knock: "in", level: 12 }] } },
  { market: two, contract: note, solver: { region: ["70%", 1.3], keepTimes: [0.1] } },
])("accepts what the validator accepts, and what it returns (%$)", (spec) => {
  expect(accepts(spec)).toBe(true);
  expect(accepts(validateSpec(spec).spec)).toBe(true);
});

test.each([
  { market: one },
  { market: { ...one, vols: [25] }, contract: put },
  { market: { ...one, rate: "high" }, contract: put },
  { market: one, contract: { ...put, strik: 1 } },
  { market: one, contract: { ...put, strike: undefined } },
  { market: one, contract: { ...note, type: "put" } },
  { market: one, contract: put, solver: { bits: 4.5 } },
])("rejects what the validator rejects (%$)", (spec) => {
  expect(accepts(spec)).toBe(false);
  expect(() => validateSpec(spec)).toThrow();
});
