import { deserialize, serialize } from "node:v8";
import { expect, test } from "vitest";
import { ENGINE_NAMES, specJsonSchema, validateSpec } from "../../src";
import { onePoint } from "../../src/contract/points";
import { ENGINES } from "../../src/engines/registry";
import { solve } from "../../src/engines/solve";
import { fieldValues } from "../../src/field/evaluate";
import { bumped } from "../../src/model/model";
import { problemOf } from "../../src/spec/compile";
import { distance, one, put, refusal, two } from "../specs";

const problemFor = (spec) => problemOf(validateSpec(spec).spec);
const METHODS = ["auto", ...ENGINE_NAMES];

/** The same model or contract, with one more feature. */
const withFeature = (part, feature) => Object.create(part, { features: { value: [...part.features, feature] } });

test.each(METHODS)("%s refuses a feature that no engine lists, by its name", (method) => {
  // With no vol there is an exact answer that needs no engine, and it must not ignore the feature either.
  for (const vols of [[0.25], [0]]) {
    const problem = problemFor({ market: { ...one, vols }, contract: put });
    const inModel = { ...problem, model: withFeature(problem.model, "rough volatility") };
    const inContract = { ...problem, contract: withFeature(problem.contract, "a lookback") };
    expect(refusal(() => solve(inModel, method)).message).toContain("no choice that can handle rough volatility");
    expect(refusal(() => solve(inContract, method)).message).toContain("no choice that can handle a lookback");
  }
});

test.each(METHODS)("%s refuses a setting that no engine lists, by its name", (method) => {
  const problem = problemFor({ market: one, contract: put });
  const settings = { ...problem.settings, antithetic: true };
  expect(refusal(() => solve({ ...problem, settings }, method)).message).toContain("can handle solver.antithetic");
});

test("the schema offers the registry's engines", () => {
  expect(specJsonSchema().properties.solver.properties.method.enum).toEqual(METHODS);
});

test.each([
  ["principal-axes", { ...put, payoff: "min", exercise: "american" }],
  ["common-factors", { ...put, payoff: "min", exercise: "american" }],
  ["time-stepping", { ...put, payoff: "min", exercise: "bermudan", exerciseTimes: [0.5] }],
  ["space-time", { ...put, payoff: "min" }],
])("the plan of %s is plain data that repeats the solve, in its model or a moved one", (method, contract) => {
  const problem = problemFor({ market: two, contract, solver: { tolerance: 1e-2 } });
  const { plan, fields } = solve(problem, method);
  const sent = deserialize(serialize(plan));
  const priceOf = ([field]) => fieldValues(field, onePoint(two.spots))[0];
  expect(distance(priceOf(ENGINES[method].rerun(problem, sent)), priceOf(fields))).toBeLessThan(1e-4);

  const moved = { ...problem, model: bumped(problem.model, { kind: "vol", asset: 1 }, 0.01) };
  const [here, there] = [plan, sent].map((each) => priceOf(ENGINES[method].rerun(moved, each)));
  expect(there).toBe(here);
  expect(there).toBeGreaterThan(priceOf(fields) + 0.1);
});
