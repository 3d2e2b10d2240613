import Ajv from "ajv";
import { expect, test } from "vitest";
import { specJsonSchema, validateSpec } from "../../src";

const accepts = new Ajv({ allowUnionTypes: true }).compile(specJsonSchema());
const contract = { payoff: "basket", type: "call", strike: 1, maturity: 1 };
const plain = { spots: [1, 2], vols: 0.2, rate: 0.03, correlation: 0.3 };
const csv = { file: "x.csv", decimal: "comma" };
const quanto = { rate: csv, fxVol: 0.1, correlation: 0 };

test.each([
  { rate: csv },
  { correlation: csv },
  { vols: csv },
  { vols: [0.2, csv] },
  { dividends: csv },
  { dividends: [csv, null] },
  { dividends: { cash: csv } },
  { dividends: [{ yield: csv }, { forwards: csv }] },
  { quanto },
  { quanto: [null, quanto] },
])("an editor accepts %j, and the library says that it reads no files", (fields) => {
  const spec = { market: { ...plain, ...fields }, contract };
  expect(accepts(spec)).toBe(true);
  expect(() => validateSpec(spec)).toThrow("Only the fullgrid command reads files");
});

test.each([{ spots: csv }, { quanto: [csv, null] }, { rate: { ...csv, unit: "pct" } }])(
  "an editor rejects %j",
  (fields) => {
    expect(accepts({ market: { ...plain, ...fields }, contract })).toBe(false);
  },
);
