import fc from "fast-check";
import { expect, test } from "vitest";
import { validateSpec } from "../../src";
import { put, refusal } from "../specs";

const specOf = (correlation) => ({
  market: { spots: correlation.map(() => 1), vols: 0.2, rate: 0, correlation },
  contract: { ...put, strike: correlation.length },
});
const repaired = (correlation) => validateSpec(specOf(correlation), { repairCorrelation: true });
const indefinite = [
  [1, 1, 0],
  [1, 1, 1],
  [0, 1, 1],
];

test("a fault is refused with its cause and its mend", () => {
  expect(refusal(() => validateSpec(specOf(indefinite))).message).toMatch(
    /smallest eigenvalue -0.41.*--repair-correlation/,
  );
  expect(
    refusal(() =>
      validateSpec(
        specOf([
          [1, 0.2],
          [0.3, 1],
        ]),
      ),
    ).message,
  ).toMatch(/not symmetric.*0.2.*0.3/);
  expect(
    refusal(() =>
      validateSpec(
        specOf([
          [0.04, 0],
          [0, 0.09],
        ]),
      ),
    ).message,
  ).toMatch(/not covariances/);
});

test("the repair is the nearest matrix of Higham's (2002) example, and is reported", () => {
  const { spec, warnings } = repaired(indefinite);
  expect(spec.market.correlation[0]).toEqual([1, expect.closeTo(0.7607, 4), expect.closeTo(0.1573, 4)]);
  expect(warnings).toEqual([expect.stringMatching(/from 1 to 0.7607.*distance is 0.528/)]);
});

test("any repaired matrix is valid, and no further off than the identity", () => {
  const entries = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 36, maxLength: 36 });
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 6 }), entries, (size, percents) => {
      const table = (entry) =>
        Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? 1 : entry(i, j))));
      const given = table((i, j) => percents[6 * i + j] / 100);
      const away = (other) => Math.hypot(...other.flat().map((rho, at) => rho - given.flat()[at]));
      const { correlation } = repaired(given).spec.market;
      expect(validateSpec(specOf(correlation)).warnings).toEqual([]);
      expect(away(correlation)).toBeLessThanOrEqual(away(table(() => 0)) + 1e-9);
    }),
  );
});
