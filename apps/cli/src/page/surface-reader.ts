import {
  type BatchValues,
  type ContractSummary,
  describeContract,
  InputError,
  payoffAt,
  type PointValue,
  queryBatch,
  queryPoint,
  type Surface,
} from "@fullgrid/bs-pricing";
import { type Dimension, dimensionsOf, valueAt } from "./dimensions";
import type { Quantity, Scenario } from "./view";

/** Scenarios that differ in the spot of one asset. */
export interface Line {
  readonly through: Scenario;
  readonly asset: number;
  readonly spots: Float64Array;
}

/** A surface as the page asks about it. Every number comes from the library's own queries. */
export class SurfaceReader {
  readonly dimensions: readonly Dimension[];
  readonly levels: ContractSummary["levels"];

  constructor(readonly surface: Surface) {
    this.dimensions = dimensionsOf(surface);
    this.levels = describeContract(surface.spec).levels;
  }

  at(scenario: Scenario): PointValue {
    return queryPoint(this.surface, scenario.slice(0, -1), { time: this.timeOf(scenario) });
  }

  along(line: Line, quantity: Quantity): BatchValues & { readonly values: Float64Array } {
    const options = { time: this.timeOf(line.through), greeks: quantity.measure !== "Price" };
    const batch = queryBatch(this.surface, columnsOf(line), options);
    return { ...batch, values: pick(batch, quantity) };
  }

  /** `undefined` for a custom payoff, which is code and is not in the file. */
  payoffAlong(line: Line): Float64Array | undefined {
    try {
      return payoffAt(this.surface, columnsOf(line));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  timeOf(scenario: Scenario): number {
    const last = this.dimensions.length - 1;
    return valueAt(this.dimensions[last], scenario[last]);
  }
}

function columnsOf({ through, asset, spots }: Line): Float64Array[] {
  return through.slice(0, -1).map((spot, other) => (other === asset ? spots : spots.map(() => spot)));
}

function pick({ price, greeks }: BatchValues, { measure, first, second }: Quantity): Float64Array {
  if (!greeks) return price;
  if (measure === "Delta") return greeks.delta[first];
  return measure === "Gamma" ? greeks.gamma[first][second] : greeks.theta;
}
