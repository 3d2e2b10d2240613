import { subtract, type TensorTrain } from "@fullgrid/tt-core";
import type { Cell, PointFunction } from "../../../contract/event";
import type { Problem } from "../../engine";
import { crossOn } from "./cross";
import { freeNodes, type Mesh, scaleNodes, spotsOn, toBinary } from "./mesh";
import type { RunPlan } from "./run-plan";

/** Whether any face of the mesh has given values. */
export function hasFaces(mesh: Mesh): boolean {
  return mesh.axes.some(({ ends }) => ends.includes("fixed"));
}

/** The paper's eraser: zero on every face whose values are given. With one core per asset it has rank one. */
export function withinFaces(mesh: Mesh, values: TensorTrain): TensorTrain {
  return hasFaces(mesh) ? scaleNodes(values, mesh.axes.map(freeNodes)) : values;
}

/** What the eraser takes away. */
export function onFaces(mesh: Mesh, values: TensorTrain): TensorTrain {
  return subtract(values, withinFaces(mesh, values));
}

/**
 * The face values `time` years from today, and zero inside, with one core per asset: the discounted payoff on the
 * forwards. The paper's own differ in two ways: a lower face pays as if its asset were worthless, and an upper face of a
 * bounded contract pays nothing.
 */
export function paperFaceValues(problem: Problem, mesh: Mesh, time: number, plan: RunPlan, state = 0): TensorTrain {
  const { model, contract, settings } = problem;
  const literal = (settings.boundary ?? "accurate") !== "accurate";
  const forwards = mesh.axes.map((axis, asset) => {
    const growth = model.growth(asset, time, contract.maturity);
    const spots = spotsOn(axis, time).map((spot) => spot * growth);
    return literal ? spots.with(0, spots[0] * WORTHLESS) : spots;
  });
  const payoff = payoffOf(problem, [], state);
  const { train } = crossOn(
    mesh,
    { valueOf: (points, _, out) => payoff(points, out), spots: forwards },
    plan,
    settings.seed,
  );
  const factors = mesh.axes.map(({ bits, ends }, asset) => {
    const factor = new Float64Array(2 ** bits).fill(asset === 0 ? model.discount(time, contract.maturity) : 1);
    return literal && contract.shape.growth.length === 0 && ends[1] === "fixed" ? factor.with(-1, 0) : factor;
  });
  return onFaces(mesh, scaleNodes(train, factors));
}

/** {@link paperFaceValues}, weighted and on binary cores. `faceCoupling` times this is the source term. */
export function paperFaces(problem: Problem, mesh: Mesh, time: number, plan: RunPlan): TensorTrain {
  return toBinary(mesh, paperFaceValues(problem, mesh, time, plan), {
    tolerance: plan.accuracy,
    maxRank: plan.maxRank,
  });
}

/** What a state pays at maturity, averaged over the cell. */
export function payoffOf({ contract, model }: Problem, cell: Cell, state = 0): PointFunction {
  const transition = contract.events[contract.events.length - 1].on(cell, model);
  return (points, out) => {
    const nothing = new Array<Float64Array>(contract.states).fill(new Float64Array(points.count));
    transition(points, nothing, state, out);
  };
}

/** Stands in for a spot of zero, whose logarithm a payoff may take. */
const WORTHLESS = 1e-12;
