import { subdivide } from "../monte-carlo/paths";
import { hash } from "../numerics/keyed-normal";
import { dropsAt, type Model } from "../problem/model";
import { isLocal, typicalVols, withMarketDates } from "../problem/volatility";
import { FEWEST_ANCHORS, HALVINGS_PER_LEVEL } from "./settings";
import { datesInside, logForwards, Span } from "./span";
import { Step } from "./step";
import type { StepRule } from "./step-rule";

/** When a contract looks at a path. */
export interface Calendar {
  /** Ascending from today to maturity. The contract reads the spots on these. */
  readonly dates: readonly number[];
  /** When it tests a barrier. */
  readonly tests: "continuous" | readonly number[];
}

/** The Brownian bridge that gives the motions at one node, from those at two others. */
export interface Fill {
  readonly span: Span;
  readonly left: number;
  readonly middle: number;
  readonly right: number;
}

/** The time steps of one level. Node 0 is today, and step k leads from node k to the next. */
export interface TimeGrid {
  readonly times: readonly number[];
  readonly spans: readonly Span[];
  /** `steps[step · assets + asset]`. */
  readonly steps: readonly Step[];
  /** `logForwards[node · assets + asset]`. */
  readonly logForwards: Float64Array;
  /** By node, the amount that each asset pays there. Only an anchor has any. */
  readonly drops: readonly (readonly number[] | undefined)[];
  /** The nodes that every level has, and that Sobol points fix. They include the calendar's dates. */
  readonly anchors: readonly number[];
  /** In order, for the nodes between each anchor and the next. */
  readonly fills: readonly (readonly Fill[])[];
}

/** Returns the grid of each level. Only local vols need steps between the dates. Without them all levels are alike. */
export function timeGrids(model: Model, { dates, tests }: Calendar, rule: StepRule): (level: number) => TimeGrid {
  const maturity = dates[dates.length - 1];
  const exact = !model.vols.some(isLocal);
  const needed = withMarketDates(model, dates);
  const dependsOnPath = !exact || tests === "continuous" || tests.length > 1;
  const anchorTimes = dependsOnPath ? subdivide(needed, FEWEST_ANCHORS) : needed;
  const roots = anchorTimes.slice(1).map((to, k) => {
    const inside = tests === "continuous" ? [] : datesInside(tests, anchorTimes[k], to);
    return new Span(model, anchorTimes[k], to, hash(k + 1), inside);
  });
  const vols = typicalVols(model, maturity);

  const build = (level: number): TimeGrid => {
    const spans: Span[] = [];
    /** Adds a span's steps, and returns the bridges between them, coarsest first. */
    const split = (span: Span, halvings: number, short: boolean): Fill[] => {
      short ||= span.to - span.from <= (1 + 1e-9) * rule.longestStep(span.from, span.to);
      if (exact || (short && halvings === 0) || !(span.share > 0 && span.share < 1)) {
        spans.push(span);
        return [];
      }
      const left = spans.length;
      const before = split(span.halves[0], halvings - Number(short), short);
      const middle = spans.length;
      const after = split(span.halves[1], halvings - Number(short), short);
      return [{ span, left, middle, right: spans.length }, ...before, ...after];
    };
    const anchors = [0];
    const fills = roots.map((root) => {
      const own = split(root, level * HALVINGS_PER_LEVEL, false);
      anchors.push(spans.length);
      return own;
    });
    const times = [0, ...spans.map(({ to }) => to)];
    return {
      times,
      spans,
      steps: spans.flatMap((span) => vols.map((vol, i) => new Step(model, i, span, vol))),
      logForwards: Float64Array.from(times.flatMap((time) => [...logForwards(model, time)])),
      drops: times.map((time) => dropsAt(model, time)),
      anchors,
      fills,
    };
  };
  const built: TimeGrid[] = [];
  return (level) => (built[exact ? 0 : level] ??= build(level));
}
