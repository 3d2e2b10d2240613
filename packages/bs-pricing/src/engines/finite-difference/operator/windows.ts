import { countUpTo } from "../../../numerics/interpolation";
import { memoized } from "../../../numerics/memoize";
import { unionOf } from "../../../numerics/step-function";
import type { Problem } from "../../engine";
import { isMoving, type Mesh } from "../grid/mesh";
import { SAME_VOL } from "../tuning";
import type { Window } from "./stencils";

/** Gives each step a window with the same coefficients. Steps between which nothing changes share one, and so one operator. */
export function windowsOn(mesh: Mesh, { model, contract: { maturity } }: Problem): (step: Window) => Window {
  if (model.vols.some((vol, asset) => vol.variesInSpot && isMoving(mesh.axes[asset]))) return (step) => step;
  const varying = model.vols.filter((vol) => vol.variesInTime);
  const knots = unionOf([model.rateKnots, ...varying.map((vol) => vol.times)]);
  const ends = [0, ...knots.filter((time) => time > 0 && time < maturity), maturity];
  // A vol is linear between its times, so two readings tell whether it is constant.
  const isSteady = memoized((piece: number): boolean => {
    const [early, late] = [1 / 3, 2 / 3].map((share) => ends[piece] + share * (ends[piece + 1] - ends[piece]));
    return varying.every(({ at, spots }) =>
      spots.every((spot) => Math.abs(at(early, spot) - at(late, spot)) <= SAME_VOL),
    );
  });
  return ([from, to]) => {
    const piece = countUpTo(ends, from) - 1;
    return to <= ends[piece + 1] && isSteady(piece) ? [ends[piece], ends[piece + 1]] : [from, to];
  };
}
