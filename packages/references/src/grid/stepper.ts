import type { Loadings } from "../numerics/factors";
import { outerProduct, continuousBarriersOf, type Mesh } from "./mesh";
import type { Obstacle } from "./obstacle";
import { addProduct, differenceOperator, solveInPlace, type Tridiagonal } from "./tridiagonal";

/** One step back in time, from `time + length` to `time`. */
export interface Step {
  readonly time: number;
  readonly length: number;
  /** Implicit Euler, which smooths what an event has left rough. */
  readonly damped: boolean;
}

export interface Forcing {
  /** What exercise pays at the step's end, and the obstacle that keeps the values above it. */
  readonly exercise?: { readonly obstacle: Obstacle; readonly exerciseValue: Float64Array };
  /** The value, at the step's end, of a node on or past a continuous barrier. Without it barriers are ignored. */
  readonly barrierValue?: (node: number) => number;
}

export type Stepper = (values: Float64Array, step: Step, forcing: Forcing) => void;

interface Operators {
  /** Diffusion and drift along each axis. */
  readonly own: readonly Tridiagonal[];
  /** Vol times the first derivative, whose products make the mixed terms. */
  readonly slopes: readonly Tridiagonal[];
  readonly correlation: Loadings | undefined;
}

/** The alternating-direction scheme of Craig and Sneyd (1988), which without mixed terms is that of Douglas. */
export function createStepper(mesh: Mesh, absorbing: boolean): Stepper {
  const limits = mesh.axes.map((axis) => (absorbing ? continuousBarriersOf(axis) : [-Infinity, Infinity]));
  const inside = mesh.nodes.map((line, k) => line.map((at) => Number(at > limits[k][0] && at < limits[k][1])));
  const barrierNodes: number[] = [];
  if (absorbing) outerProduct(inside).forEach((free, node) => free || barrierNodes.push(node));
  let latest: { key: number; operators: Operators } | undefined;
  const change = new Float64Array(mesh.size);
  const [predicted, scratch] = [0, 1].map(() => new Float64Array(mesh.correlation ? mesh.size : 0));

  const addMixed = (
    { slopes, correlation }: Operators,
    factor: number,
    values: Float64Array,
    out: Float64Array,
  ): void => {
    correlation?.slice(0, -1).forEach((row, k) => {
      addProduct(slopes[k], factor, values, scratch.fill(0));
      for (let l = k + 1; l < row.length; l++) addProduct(slopes[l], row[l], scratch, out);
    });
  };

  return (values, { time, length, damped }, { exercise, barrierValue }) => {
    const middle = time + length / 2;
    const key = mesh.motionKey(middle);
    if (latest?.key !== key) latest = { key, operators: operatorsAt(mesh, inside, middle) };
    const { operators } = latest;
    const factor = damped ? length : length / 2;
    const solve = (target: Float64Array): void => {
      if (barrierValue)
        for (const node of barrierNodes) target[node] = barrierValue(node) - (damped ? 0 : values[node]);
      for (const operator of operators.own) solveInPlace(operator, factor, target);
    };
    change.fill(0);
    if (exercise) addScaled(change, length, exercise.obstacle.multiplier);
    addMixed(operators, length, values, change);
    if (damped) {
      addScaled(values, 1, change);
      solve(values);
    } else {
      for (const operator of operators.own) addProduct(operator, length, values, change);
      if (mesh.correlation) {
        predicted.set(change);
        solve(predicted);
        addMixed(operators, length / 2, predicted, change);
      }
      solve(change);
      addScaled(values, 1, change);
    }
    if (barrierValue) for (const node of barrierNodes) values[node] = barrierValue(node);
    exercise?.obstacle.enforce(values, exercise.exerciseValue, { operator: operators.own[0], factor }, length);
  };
}

export function addScaled(target: Float64Array, factor: number, values: Float64Array): void {
  for (let p = 0; p < target.length; p++) target[p] += factor * values[p];
}

function operatorsAt(
  { axes, nodes, strides, correlation }: Mesh,
  inside: readonly (readonly number[])[],
  time: number,
): Operators {
  const pairs = axes.map((axis, k) => {
    const motions = nodes[k].map(axis.motion(time));
    const vols = motions.map(({ vol }, j) => vol * inside[k][j]);
    const drifts = motions.map(({ drift }, j) => drift * inside[k][j]);
    return [
      differenceOperator(
        nodes[k],
        strides[k],
        vols.map((vol) => (vol * vol) / 2),
        drifts,
      ),
      differenceOperator(nodes[k], strides[k], new Float64Array(vols.length), vols),
    ];
  });
  return { own: pairs.map(([own]) => own), slopes: pairs.map(([, slope]) => slope), correlation: correlation?.(time) };
}
