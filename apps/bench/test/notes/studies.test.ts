import { expect, test } from "vitest";
import { ACCURACY, CASES } from "../../src/notes/cases";
import { deltaScale, scenarioScale } from "../../src/notes/charge";
import { readStudy } from "../../src/notes/saved-studies";

/** From another program: quasi-Monte Carlo with 16 scrambles of 2^18 paths and extrapolated Euler steps; 3 standard errors. */
const INDEPENDENT: Record<string, { price: number; uncertainty: number }> = {
  "skew-phoenix-3": { price: 95.07905, uncertainty: 0.014 },
  "skew-phoenix-5": { price: 91.95384, uncertainty: 0.016 },
};

test.each(CASES)("the saved price of $id agrees with an independent one", (each) => {
  const { value, uncertainty } = readStudy(each)!.price;
  const other = INDEPENDENT[each.id];
  expect(Math.abs(value - other.price)).toBeLessThan(Math.hypot(uncertainty, other.uncertainty));
});

test.each(CASES)("the saved figures of $id are uncertain by less than half their accuracy", (each) => {
  const study = readStudy(each)!;
  for (const figure of [study.price, ...study.scenarios])
    expect(figure.uncertainty / scenarioScale(study, figure)).toBeLessThan(ACCURACY.price / 2);
  for (const { uncertainty } of study.deltas) expect(uncertainty / deltaScale(study)).toBeLessThan(ACCURACY.delta / 2);
});
