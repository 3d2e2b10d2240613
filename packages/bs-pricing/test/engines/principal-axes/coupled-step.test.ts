import { heatPropagator } from "@fullgrid/qtt-operators";
import { entry, rankOne } from "@fullgrid/tt-core";
import { expect, test } from "vitest";
import type { AxisGrid } from "../../../src/engines/principal-axes/grid/axis";
import { correlatedPaths } from "../../../src/engines/principal-axes/residual/correlated-paths";
import { massesOf } from "../../../src/engines/principal-axes/residual/paths";
import { meansBySeries } from "../../../src/engines/principal-axes/step/series";
import { meansByShifts } from "../../../src/engines/principal-axes/step/shifts";
import { dot } from "../../../src/numerics/vectors";

const EVEN = { start: -6, step: 0.125, size: 97 };
const nodes = Float64Array.from({ length: EVEN.size }, (_, node) => EVEN.start + node * EVEN.step);
const axisGrid: AxisGrid = {
  nodes,
  step: EVEN.step,
  weights: nodes.map((node) => Math.exp(-(node ** 2) / 4)),
  toward: (targets, variance, derivative) => heatPropagator(EVEN, targets, variance, derivative),
};

const covariance = [
  [0.3, 0.1, -0.08, 0.05],
  [0.1, 0.25, 0.04, -0.06],
  [-0.08, 0.04, 0.2, 0.07],
  [0.05, -0.06, 0.07, 0.35],
];
const [rates, point] = [
  [0.9, -0.7, 0.5, 0.8],
  [0.1, -0.2, 0.33, 0],
];
const step = { axisGrids: rates.map(() => axisGrid), targets: point.map((at) => [at]), covariance };
const exponential = rankOne(rates.map((rate) => nodes.map((node) => Math.exp(rate * node))));
const exact = Math.exp(
  dot(rates, point) +
    dot(
      rates,
      covariance.map((row) => dot(row, rates)),
    ) /
      2,
);

test("each degree of the series brings it nearer to the lognormal mean", () => {
  const errors = [1, 2, 3, 4].map((most) => {
    const higher = Array.from({ length: most - 1 }, (_, k) => k + 2).flatMap((degree) =>
      Array.from({ length: degree + 1 }, (_, second) => [degree - second, second]),
    );
    const [mean] = meansBySeries(step, { kind: "series", lengths: [1, 0.5, 2, 1], powers: [higher, higher, higher] }, [
      exponential,
    ]);
    return Math.abs(entry(mean, [0, 0, 0, 0]) / exact - 1);
  });
  errors.forEach((error, degree) => expect(error).toBeLessThan(0.1 ** (degree + 2)));
});

test.each([{ size: 5 }, { size: 17, spacing: 0.8 }])("shifts by the rule %o give the lognormal mean", (rule) => {
  const [mean] = meansByShifts(step, { kind: "shifts", rules: [rule, rule, rule], rank: 3 }, [exponential]);
  expect(entry(mean, [0, 0, 0, 0]) / exact).toBeCloseTo(1, 6);
});

test("weighted paths have the true covariance, on a date and between dates", () => {
  const totals = new Map([
    [
      1,
      [
        [1, 0],
        [0, 1],
      ],
    ],
    [
      0.5,
      [
        [0.6, 0.3],
        [0.3, 0.4],
      ],
    ],
  ]);
  const measures = [
    { share: 0.5, slopes: [0, 0] },
    { share: 0.5, slopes: [0.8, -0.3] },
  ];
  const visit = correlatedPaths(1e5, measures, 1, (_, to) => totals.get(to) ?? []);
  const [late, early] = [...totals].map(([time, total]) =>
    visit(
      { time, axisGrids: [axisGrid, axisGrid], cell: [], centres: [], factors: [] },
      total.map((row, axis) => massesOf(axisGrid, 0, row[axis])),
    ),
  );
  const meanProduct = ({ indices, likelihoods }: typeof late): number =>
    likelihoods.reduce(
      (sum, weight, path) => sum + weight * nodes[early.indices[2 * path]] * nodes[indices[2 * path + 1]],
      0,
    ) / 1e5;
  expect(Math.abs(meanProduct(early) - 0.3)).toBeLessThan(0.01);
  expect(Math.abs(meanProduct(late) - 0.3)).toBeLessThan(0.01);
});
