import { createRandom } from "@fullgrid/tt-core";
import { priceScale } from "../../../contract/contract";
import { onePoint, pointsOf } from "../../../contract/points";
import { valueToday } from "../../../contract/today";
import { continuationAt, fieldValues } from "../../../field/evaluate";
import type { Field } from "../../../field/field";
import type { Problem } from "../../engine";
import { allowedGreekErrors, spotGreeksOf } from "../../refinement/greeks";
import { FACE_PROBES, FACES_SHARE, LEAST_REACH } from "../tuning";
import type { Reach } from "./box";
import { deviationOf } from "./deviation";

/** A reach that suits any contract: its faces may be wrong by the contract's size, and its price be next to nothing. */
export function widestReach(problem: Problem): Reach {
  const reach = reachFor(problem, problem.contract.size, priceScale(0, problem.contract));
  return problem.model.spots.map(() => [reach, reach]);
}

/**
 * The second stage of the paper's domain: a coarse run on the widest box shows how large the price is and toward which
 * faces the value still changes, and each face moves in until paths reach it just seldom enough.
 */
export function trimmedReach(problem: Problem, pilot: readonly Field[]): Reach {
  const { contract, model, settings } = problem;
  const widest = widestReach(problem);
  // The paper's face values are wrong even where the value is flat, so only distance keeps them harmless.
  if ((settings.boundary ?? "accurate") !== "accurate") return widest;
  const spots = onePoint(model.spots);
  const scale = priceScale(valueToday(problem, spots, continuationAt(pilot, spots))[0], contract);
  const allowed = allowedGreekErrors(problem, spotGreeksOf(problem, pilot, problem.settings.tolerance), 1);
  return widest.map((sides, asset) => {
    // A face's error grows by e over this move of the spot, which counts where the value is all but linear.
    const move = (model.spots[asset] * deviationOf(problem, asset)) / LEAST_REACH;
    const least = problem.priceOnly ? scale : Math.min(scale, allowed.delta * move, allowed.gamma * move ** 2);
    const trim = (side: 0 | 1): number => {
      const hasBarrier = contract.barriers.some(
        (barrier) => barrier.asset === asset && barrier.direction === (side ? "up" : "down"),
      );
      const needed = reachFor(problem, riseToward(problem, pilot, asset, side), least);
      return hasBarrier ? sides[side] : Math.min(needed, sides[side]);
    };
    return [trim(0), trim(1)];
  });
}

/** Paths touch a face z deviations away with a chance of 2Φ(−z), which is below exp(−z²/2) / 4 from z = 3.2 on. */
function reachFor({ model, settings }: Problem, faceError: number, scale: number): number {
  const allowed = (FACES_SHARE * settings.tolerance * scale) / (2 * model.spots.length);
  return Math.max(LEAST_REACH, Math.sqrt(2 * Math.log(Math.max(1, faceError / 4 / allowed))));
}

/** The largest change in value over one deviation, on the way to a face. A flat end is wrong by less. */
function riseToward(problem: Problem, pilot: readonly Field[], asset: number, side: 0 | 1): number {
  const { model, region, settings } = problem;
  const random = createRandom(settings.seed);
  const [sign, edge] = side ? [1, region?.upper ?? model.spots] : [-1, region?.lower ?? model.spots];
  const deviations = model.spots.map((_, other) => deviationOf(problem, other));
  const { distances, samples, scatter } = FACE_PROBES;
  const pairs = distances.flatMap((distance) =>
    Array.from({ length: samples }).flatMap(() => {
      const others = model.spots.map((spot, other) => {
        const rho = model.correlation[asset][other];
        return (
          spot *
          Math.exp(
            deviations[other] * (rho * sign * distance + Math.sqrt(1 - rho ** 2) * (2 * scatter * random() - scatter)),
          )
        );
      });
      return [0, 1].map((step) =>
        others.with(asset, edge[asset] * Math.exp(sign * (distance + step) * deviations[asset])),
      );
    }),
  );
  const rises = pilot.flatMap((field) => {
    const values = fieldValues(field, pointsOf(pairs));
    return Array.from({ length: values.length / 2 }, (_, k) => values[2 * k + 1] - values[2 * k]);
  });
  return Math.max(...rises.map(Math.abs));
}
