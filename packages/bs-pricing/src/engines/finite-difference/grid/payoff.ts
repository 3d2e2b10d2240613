import type { TensorTrain } from "@fullgrid/tt-core";
import type { Problem } from "../../engine";
import { crossOn } from "./cross";
import { payoffOf, withinFaces } from "./faces";
import { cellOf, type Mesh, spotsOn, toBinary } from "./mesh";
import type { RunPlan } from "./run-plan";

/**
 * State 0 at maturity, averaged over cells, weighted, on binary cores, and zero on faces whose values are given.
 * A cross bit by bit loses its way at a kink, so this one has one core per asset and is quantized afterwards.
 */
export function payoffTrain(problem: Problem, mesh: Mesh, plan: RunPlan): TensorTrain {
  const { contract, settings } = problem;
  const payoff = payoffOf(problem, cellOf(mesh));
  const spots = mesh.axes.map((axis) => spotsOn(axis, contract.maturity));
  const { train } = crossOn(mesh, { valueOf: (points, _, out) => payoff(points, out), spots }, plan, settings.seed);
  return toBinary(mesh, withinFaces(mesh, train), { tolerance: plan.accuracy, maxRank: plan.maxRank });
}
