import { evaluate, sizesOf, type TensorTrain } from "@fullgrid/tt-core";
import type { Task } from "../task";
import type { Values } from "../types";
import { Fibres } from "./fibres";
import { checkedValues, type Meter } from "./meter";
import { entryCount, pointAt, pointsOf, type Block, type Source } from "./source";

/**
 * An elementwise function. `values[t][p]` is train `t` at point `p`; these arrays may be overwritten and returned.
 * `indices()` builds the points' indices, as a black box gets them, for a function that needs them too.
 */
export type Elementwise = (values: Float64Array[], indices: () => Int32Array) => Values;

/** An elementwise function of trains of the same sizes. */
export class TrainsSource implements Source {
  private readonly sizes: readonly number[];
  private readonly fibres: readonly Fibres[];

  constructor(
    private readonly trains: readonly TensorTrain[],
    private readonly combine: Elementwise,
    private readonly meter: Meter,
  ) {
    this.sizes = sizesOf(trains[0]);
    this.fibres = trains.map((train) => new Fibres(train));
  }

  entries(points: Int32Array): Task<Float64Array> {
    this.meter.spend(points.length / this.sizes.length);
    const values = this.trains.map((train) => evaluate(train, points));
    return this.combined(values, () => points.slice());
  }

  blocks(blocks: readonly Block[]): Task<Float64Array> {
    this.meter.spend(entryCount(blocks, this.sizes));
    const values = this.fibres.map((fibres) => fibres.read(blocks));
    return this.combined(values, () => pointsOf(blocks, this.sizes));
  }

  private *combined(values: Float64Array[], indices: () => Int32Array): Task<Float64Array> {
    const count = values[0].length;
    const answer = yield this.combine(values, indices);
    return this.meter.see(checkedValues(answer, count, (place) => pointAt(indices(), place, this.sizes.length)));
  }
}
