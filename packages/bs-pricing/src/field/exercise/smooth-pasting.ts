// At an exercise boundary the time value u (the value less the exercise value) and its gradient vanish, and the equation
// fixes its Hessian: 2c n nᵀ / (nᵀ A n), for the cost of waiting c, the normal n and the spots' covariance A. Between
// there and a point where u is known, a Hessian that is quadratic along the line fits both ends, and places the boundary.
import { dot } from "../../numerics/vectors";

type Vector = readonly number[];

/** A function near one point. */
export interface Expansion {
  readonly value: number;
  readonly gradient: Vector;
  readonly hessian: readonly Vector[];
}

/** What holds at the boundary. */
export interface Boundary {
  readonly cost: number;
  /** nᵀ A n. */
  readonly varianceAlong: (normal: Vector) => number;
}

export interface Pasting {
  /** From the boundary to the anchor, in multiples of the direction. */
  readonly length: number;
  /** The time value at a distance from the boundary. At a negative one, its smooth continuation. */
  readonly at: (distance: number) => Expansion;
}

/** Joins the time value at an anchor to the boundary that lies back along a direction. Nothing, if no boundary fits. */
export function pasted(anchor: Expansion, direction: Vector, { cost, varianceAlong }: Boundary): Pasting | undefined {
  const turn = anchor.hessian.map((row) => dot(row, direction));
  const [slope, bend] = [dot(anchor.gradient, direction), dot(turn, direction)];
  if (!(anchor.value > 0 && slope > 0 && cost > 0)) return undefined;
  // The gradient of √u is smooth across the boundary, so it gives the normal there. It is scaled so that n·direction = 1.
  const normal = anchor.gradient.map((entry, i) => entry / slope - (2 * anchor.value * (turn[i] - (bend * entry) / slope)) / slope ** 2);
  const edge = (2 * cost) / varianceAlong(normal);
  // Simpson's rule for the slope and the value, less the unknown Hessian halfway: 12 u − 6 u′ L + (u″ − u″₀) L² = 0.
  const length = (12 * anchor.value) / (3 * slope + Math.sqrt(9 * slope ** 2 - 12 * anchor.value * (bend - edge)));
  if (!(length > 0 && Number.isFinite(edge))) return undefined;
  // How far the Hessian's product with the direction lies, halfway, off the straight line between its ends.
  const bulge = turn.map((end, i) => 1.5 * (anchor.gradient[i] / length - (edge * normal[i] + end) / 2));
  const bulgeAlong = dot(bulge, direction);
  return {
    length,
    at(distance) {
      const x = distance / length;
      return {
        value: distance ** 2 * (edge / 2 + ((bend - edge) * x) / 6 + (bulgeAlong * x * (2 - x)) / 3),
        gradient: normal.map(
          (n, i) => distance * (edge * n * (1 - x / 2) + (turn[i] * x) / 2 + bulge[i] * x * (2 - (4 * x) / 3)),
        ),
        hessian: normal.map((n, i) =>
          normal.map(
            (m, j) =>
              (1 - x) * edge * n * m +
              x * anchor.hessian[i][j] +
              4 * x * (1 - x) * (bulge[i] * m + n * bulge[j] - bulgeAlong * n * m),
          ),
        ),
      };
    },
  };
}
