import { validateSpec } from "@fullgrid/bs-pricing";
import { expect, test } from "vitest";
import { dependsOnFit, drawContracts, inRealMarket, termsOf, type DrawnSpec } from "../../src/accuracy/draw";
import { computeReference, keyOf, readReferences } from "../../src/accuracy/saved-references";

const draws = drawContracts().filter(inRealMarket);
const cashOf = ({ market }: DrawnSpec) =>
  (market.dividends ?? []).flatMap((given) => (typeof given === "object" && given.cash) || []);
const hasKey = (list: readonly unknown[] = [], key: string) =>
  list.some((entry) => typeof entry === "object" && entry !== null && key in entry);

test.each<[string, (spec: DrawnSpec) => boolean]>([
  ["a rate curve", ({ market }) => typeof market.rate === "object"],
  ["forwards", ({ market }) => hasKey(market.dividends, "forwards")],
  ["a quanto", ({ market }) => hasKey(market.quanto, "fxVol")],
  ["quoted smiles", ({ market }) => hasKey(market.vols, "strikes")],
  ["a term structure", ({ market }) => hasKey(market.vols, "implied") && !hasKey(market.vols, "strikes")],
  ["cash under the spot model", (spec) => cashOf(spec).length > 0 && !spec.market.dividendModel],
  ["escrowed cash", (spec) => cashOf(spec).length > 0 && spec.market.dividendModel === "escrowed"],
  ["a large dividend", (spec) => cashOf(spec).some(({ amount }) => amount > 10)],
  [
    "a dividend at maturity",
    (spec) => cashOf(spec).some(({ time }) => "maturity" in spec.contract && time === spec.contract.maturity),
  ],
  [
    "a dividend on an observation",
    (spec) =>
      cashOf(spec).some(
        ({ time }) => "observationTimes" in spec.contract && spec.contract.observationTimes.includes(time),
      ),
  ],
])("at least five contracts have %s", (_, has) => {
  expect(draws.filter(({ spec }) => has(spec)).length).toBeGreaterThanOrEqual(5);
});

test("the product accepts every market that needs no fit", () => {
  for (const { spec } of draws.filter((draw) => !dependsOnFit(draw)))
    expect(() => validateSpec({ market: spec.market, contract: termsOf(spec) })).not.toThrow();
});

test("a reference under quoted smiles is computed in the fitted model", () => {
  const [draw] = draws.filter(dependsOnFit).toSorted((a, b) => a.spec.market.spots.length - b.spec.market.spots.length);
  const [{ lower, upper }, saved] = [computeReference(draw, 0.01), readReferences().get(keyOf(draw))];
  expect(lower).toBeLessThanOrEqual(saved?.upper ?? NaN);
  expect(upper).toBeGreaterThanOrEqual(saved?.lower ?? NaN);
});
