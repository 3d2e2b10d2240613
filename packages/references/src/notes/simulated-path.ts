import type { Loadings } from "../numerics/factors";
import type { Model } from "../problem/model";
import { LEVEL_ROUNDING, performanceOf, type Note } from "../problem/note";
import { belowBasket, pastLevels, type Region } from "../simulation/region";
import type { TimeGrid } from "../simulation/time-grid";
import { Walker } from "../simulation/walker";
import { Watch } from "../simulation/watch";
import type { NotePath } from "./cash-flows";

/** A note's view of the paths on one grid. */
export class SimulatedPath implements NotePath {
  readonly walker: Walker;
  private readonly watch: Watch;
  /** By observation. */
  private readonly nodes: readonly number[];
  private readonly performanceAt: ReturnType<typeof performanceOf>;

  constructor(
    model: Model,
    private readonly note: Note,
    grid: TimeGrid,
    loadings: Loadings,
  ) {
    this.walker = new Walker(grid, loadings);
    this.watch = new Watch(this.walker, knockInRegion(model, note), note.knockInTimes);
    this.nodes = note.observationTimes.map((time) => grid.times.indexOf(time));
    this.performanceAt = performanceOf(note);
  }

  /** Starts a path today. */
  begin(normals: Float64Array): void {
    this.walker.begin(normals);
    this.watch.begin(this.note.knockedIn);
  }

  /** Starts a path from where another, on the same grid, is at an observation. */
  branch(normals: Float64Array, from: SimulatedPath, observation: number): void {
    const { assets, grid, logSpots } = this.walker;
    const node = this.nodes[observation];
    for (let at = node * assets; at < (node + 1) * assets; at++) logSpots[at] = from.walker.logSpots[at];
    this.walker.begin(normals, grid.anchors.indexOf(node));
    this.watch.begin(from.knockedIn(observation));
  }

  performance(observation: number): number {
    this.walker.advanceTo(this.nodes[observation]);
    return this.performanceAt(this.walker.logSpots, this.offsetOf(observation));
  }

  knockedIn(observation: number): boolean {
    return this.watch.touchedBy(this.nodes[observation]);
  }

  /** Where an observation's log-spots start in the walker's. */
  offsetOf(observation: number): number {
    return this.nodes[observation] * this.walker.assets;
  }
}

function knockInRegion(model: Model, { underlying, initialLevels, weights, knockInLevel }: Note): Region {
  const level = Math.max(0, knockInLevel * (1 - LEVEL_ROUNDING));
  if (underlying === "basket" && level > 0)
    return belowBasket(
      weights.map((weight, i) => weight / (level * initialLevels[i])),
      model,
    );
  const faces = initialLevels.map((initial, asset) => ({ asset, side: 1, logLevel: Math.log(level * initial) }));
  return pastLevels(faces, underlying === "max" ? "all" : "any");
}
