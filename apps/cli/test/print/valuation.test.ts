import { expect, test } from "vitest";
import { greekErrorsFact } from "../../src/print/valuation";

test("the errors of the Greeks are shown, unless they are unknown or nil", () => {
  const shown = (deltaError, gammaError) => greekErrorsFact({ deltaError, gammaError })[1];
  expect(shown(1.23e-4, 5e-6)).toBe("deltas ± 1.2e-4, gammas ± 5.0e-6");
  expect([shown(null, null), shown(0, 0)]).toEqual([undefined, undefined]);
});
