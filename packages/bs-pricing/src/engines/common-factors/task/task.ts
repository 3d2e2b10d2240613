import { type Contract, isAmerican } from "../../../contract/contract";
import type { Outline } from "../../../contract/outline";
import { layerMarginOf } from "../../../field/exercise/layer";
import type { Model } from "../../../model/model";
import type { Problem } from "../../engine";
import { type DriftNeeds, driftNeedsOf } from "../../refinement/drift-layer";
import type { Walls } from "../asset/axis";
import { stride, volOver } from "../asset/span";
import { type Factors, factorsOf } from "./factors";
import { thinnessOf } from "./thinness";
import { volsTo, wallsOf } from "./trigger";

/** A problem, with what every run of it needs. An axis is an asset on which the value depends. */
export interface Task {
  readonly contract: Contract;
  readonly outline: Outline;
  readonly model: Model;
  readonly tolerance: number;
  readonly seed: number;
  /** ∞ if there is no cap. */
  readonly maxRank: number;
  /** The asset of each axis. */
  readonly assets: readonly number[];
  /** Each axis's lowest and highest log-spot today at which prices are wanted. */
  readonly ranges: readonly (readonly [number, number])[];
  readonly factors: Factors;
  /** The watch's barriers on each axis. */
  readonly walls: readonly Walls[];
  /** How near any of those ranges comes to setting the watch off. */
  readonly volsToTrigger: number;
  /** Assets that move as one stay near the kink of a worst-of, and the grid must resolve how near. */
  readonly thinness: number;
  readonly drift: DriftNeeds;
  readonly isSkewed: boolean;
  /** Whether some event is fitted to samples of it. */
  readonly hasCrosses: boolean;
  /** False where one step between two events is exact. */
  readonly hasStepError: boolean;
  /** For long work outside a run. It may throw to end the solve. */
  readonly checkTime: () => void;
}

/** `direction` is the main factor's in an earlier task. */
export function taskOf(problem: Problem, direction?: readonly number[], checkTime = (): void => {}): Task {
  const { contract, model, settings, region } = problem;
  const outline = outlineOf(contract);
  const used = model.spots.flatMap((_, asset) => (contract.shape.uses[asset] ? [asset] : []));
  const assets = used.length > 0 ? used : [0];
  const drift = driftNeedsOf(problem);
  // Greeks beside an exercise boundary are read from a little way off, though never from beyond a thin layer.
  const vols = Math.min(layerMarginOf(problem, settings.tolerance), Math.sqrt(drift.layer?.duration ?? Infinity));
  const ranges = assets.map((asset): [number, number] => {
    const spot = model.spots[asset];
    const margin = vols * model.vols[asset].at(0, spot);
    return [
      Math.log(Math.min(region?.lower[asset] ?? Infinity, spot)) - margin,
      Math.log(Math.max(region?.upper[asset] ?? 0, spot)) + margin,
    ];
  });
  const factors = factorsOf(
    assets.map((row) => assets.map((column) => model.correlation[row][column])),
    direction,
    checkTime,
  );
  const walls = assets.map((asset) => wallsOf(outline.watch?.trigger, asset));
  const isLognormal = assets.every(
    (asset) =>
      model.vols[asset].constant !== undefined &&
      (model.escrow(asset, 0) > 0 || model.cashDividends(asset).length === 0),
  );
  return {
    contract,
    outline,
    model,
    tolerance: settings.tolerance,
    seed: settings.seed,
    maxRank: settings.maxRank ?? Infinity,
    assets,
    ranges,
    factors,
    walls,
    volsToTrigger: outline.watch ? volsTo(outline.watch.trigger, model, assets, ranges) : Infinity,
    thinness: thinnessOf(contract, model, assets),
    drift,
    isSkewed: assets.some((asset) => model.vols[asset].variesInSpot),
    hasCrosses: isAmerican(contract) || !isSeparable(outline, model),
    hasStepError: !isLognormal || outline.watch !== undefined || isAmerican(contract),
    checkTime,
  };
}

/** Whether every event is made of tests of the least or the greatest asset. A watch's level is among its events'. */
function isSeparable({ events }: Outline, model: Model): boolean {
  return events
    .map(({ table }) => table?.(model))
    .every((own) => own && own.level.kind !== "sum" && own.ceiling === undefined);
}

/** Without an outline of its own, a contract's events are all there is, unless it has continuous barriers. */
function outlineOf({ outline, events }: Contract): Outline {
  return outline ?? { events };
}

/** An axis's walls at a time, moved out by a number of vols. */
export function wallsAt({ model, assets, walls }: Task, axis: number, time: number, vols: number): Walls {
  const { lower, upper } = walls[axis];
  if (vols === 0) return walls[axis];
  const vol = volOver({ model, asset: assets[axis], from: time, to: time });
  return {
    lower: Number.isFinite(lower) ? stride(vol, lower, -vols) : lower,
    upper: Number.isFinite(upper) ? stride(vol, upper, vols) : upper,
  };
}
