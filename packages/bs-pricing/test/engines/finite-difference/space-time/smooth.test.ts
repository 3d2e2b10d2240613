import { gridPoints } from "@fullgrid/qtt-operators";
import { blackScholes } from "@fullgrid/references";
import { createRandom, rankOne, toDense } from "@fullgrid/tt-core";
import { expect, test } from "vitest";
import { meshOf } from "../../../../src/engines/finite-difference/grid/mesh";
import { smoothed } from "../../../../src/engines/finite-difference/space-time/smooth";
import { modelOf } from "../../../../src/model/black-scholes";
import { boxAround, paperMarket } from "../dense";

const [market, maturity] = [paperMarket(1), 0.2];
const mesh = meshOf(boxAround(market, ["flat", "flat"], 0.15), [9]);
const [axis] = mesh.axes;
const smooth = (values: Float64Array, on = market) =>
  toDense(smoothed(rankOne([values]), mesh, modelOf(on), maturity, 1e-6));
const largest = (values: Float64Array) => Math.max(...values.map(Math.abs));
const random = createRandom(1);
const noise = axis.weights.map(() => random() - 0.5);

test("an option's value passes unchanged", () => {
  const option = { type: "put", strike: 10, maturity, vol: 0.25, rate: 0.05 } as const;
  const values = gridPoints(axis).map((x, k) => axis.weights[k] * blackScholes({ ...option, spot: Math.exp(x) }).price);
  expect(largest(smooth(values).map((value, k) => value - values[k]))).toBeLessThan(1e-6 * largest(values));
});

test("noise between neighbouring nodes no longer reaches second differences", () => {
  const bends = (values: Float64Array) =>
    values.slice(128, 384).map((_, k) => values[127 + k] - 2 * values[128 + k] + values[129 + k]);
  expect(largest(bends(smooth(noise)))).toBeLessThan(0.01 * largest(bends(noise)));
});

test("an axis with a table of vols is left as it is", () => {
  expect(smooth(noise, { ...market, vols: [{ times: [0], spots: [9, 11], values: [[0.3, 0.2]] }] })).toEqual(noise);
});
