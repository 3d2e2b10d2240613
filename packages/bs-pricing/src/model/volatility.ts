import { agedTable, type LocalVolatility, meanVarianceOf, volAt } from "../market/volatility/table";
import { forwardVolsOf } from "../market/volatility/term-structure";
import { isSmiles, type Vols } from "../market/volatility/vols";
import { constantFunction, meanOver, type StepFunction, valueAfter } from "../numerics/step-function";
import { agedSteps, type Pillars, tidySteps } from "./curves";
import type { Volatility } from "./model";

export interface OwnVolatility extends Volatility {
  /** Its value against time, if it is constant between some times and the same at every spot. */
  readonly steps?: StepFunction;
}

/** A market's vols for one asset, as seen `elapsed` years on. */
export function volatilityOf(vols: Vols, elapsed: number, pillars: Pillars): OwnVolatility {
  if (typeof vols === "number") return steppedVolatility(constantFunction(vols));
  if ("values" in vols || isSmiles(vols)) {
    const table = isSmiles(vols) ? vols.fit.localVol : vols;
    return tabulatedVolatility(elapsed === 0 ? table : agedTable(table, elapsed), pillars, isSmiles(vols));
  }
  return steppedVolatility(agedSteps(tidySteps(forwardVolsOf(vols), pillars), elapsed));
}

function steppedVolatility(steps: StepFunction): OwnVolatility {
  const { knots, values } = steps;
  const variances = { knots, values: values.map((vol) => vol ** 2) };
  const range = [Math.min(...values), Math.max(...values)] as const;
  return {
    ...(knots.length === 0 && { constant: values[0] }),
    steps,
    times: knots,
    spots: [],
    variesInTime: knots.length > 0,
    variesInSpot: false,
    range: () => range,
    at: (time) => valueAfter(steps, time),
    meanVariance(from, to) {
      const variance = meanOver(variances, from, to);
      return () => variance;
    },
  };
}

/** A fit of flat quotes is still a smile, which any move of them may bend. */
function tabulatedVolatility(table: LocalVolatility, pillars: Pillars, isFit: boolean): OwnVolatility {
  const { times, spots, values } = table;
  const extreme = (pick: typeof Math.min): number => pick(...values.map((row) => pick(...row)));
  let range: readonly [number, number] | undefined;
  return {
    times,
    spots,
    variesInTime:
      (pillars === "kept" && times.length > 1) ||
      values.some((row) => row.some((vol, column) => vol !== values[0][column])),
    variesInSpot: isFit || values.some((row) => row.some((vol) => vol !== row[0])),
    range: () => (range ??= [extreme(Math.min), extreme(Math.max)]),
    at: (time, spot) => volAt(table, time, spot),
    meanVariance: (from, to) => meanVarianceOf(table, from, to),
  };
}
