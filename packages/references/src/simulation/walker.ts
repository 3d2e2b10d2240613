import { brownianBridge } from "../monte-carlo/bridge";
import type { Loadings } from "../numerics/factors";
import { hash, keyedNormal } from "../numerics/keyed-normal";
import { logSpotAfter } from "../problem/dividends";
import { SOBOL_DIMENSIONS } from "./settings";
import type { Span } from "./span";
import type { TimeGrid } from "./time-grid";

/** The golden ratio in 32 bits, whose multiples keep the keys of one draw far apart. */
const KEY_STRIDE = 0x9e3779b9 | 0;
/** Turns a normal's leading bits into a whole number. */
const KEY_SCALE = 2 ** 29;
/** A Sobol coordinate costs about as much as one asset's step. */
const WORK_PER_COORDINATE = 1;

/**
 * One path at a time, walked only as far as the contract asks. The given normals fix the Brownian motions at the anchors
 * and name the path. Its other points follow from that name, so equal normals give the same path on any grid.
 */
export class Walker {
  readonly assets: number;
  /** How many normals a path takes. */
  readonly dimensions: number;
  /** These three are indexed by node · assets + asset. On an ex-date the log-spots are those after the drop. */
  readonly logSpots: Float64Array;
  /** Set only on an ex-date. */
  readonly logSpotsBeforeDrop: Float64Array;
  readonly brownian: Float64Array;
  /** The drift, slope and curvature of each step taken, from 3 · (step · assets + asset). */
  readonly coefficients: Float64Array;
  /** Counts the moves of one asset so far, on all paths. */
  work = 0;
  /** The node from which the path started. */
  start = 0;

  private readonly factors: number;
  private readonly loadings: Float64Array;
  private readonly inverseRoots: Float64Array;
  private readonly normals: Float64Array;
  private readonly draws: Float64Array;
  private readonly bridges: ((normals: Float64Array) => Float64Array)[] = [];
  private atAnchors: Float64Array = new Float64Array(0);
  private firstAnchor = 0;
  private anchor = 0;
  private name = 0;
  private salt = 0;

  constructor(
    readonly grid: TimeGrid,
    private readonly factorLoadings: Loadings,
  ) {
    [this.assets, this.factors] = [factorLoadings.length, factorLoadings[0].length];
    this.loadings = Float64Array.from(factorLoadings.flat());
    this.normals = new Float64Array((grid.anchors.length - 1) * this.factors);
    this.dimensions = Math.min(this.normals.length, Math.max(SOBOL_DIMENSIONS, this.factors));
    this.draws = new Float64Array(this.factors);
    this.logSpots = grid.logForwards.slice();
    this.logSpotsBeforeDrop = new Float64Array(this.logSpots.length);
    this.brownian = new Float64Array(this.logSpots.length);
    this.coefficients = new Float64Array(3 * grid.steps.length);
    this.inverseRoots = Float64Array.from(grid.spans, ({ from, to }) => 1 / Math.sqrt(to - from));
  }

  /** Starts a path at an anchor, from the log-spots that its node holds. */
  begin(normals: Float64Array, anchor = 0): void {
    const { anchors, times } = this.grid;
    const count = (anchors.length - 1 - anchor) * this.factors;
    this.name = hash((normals[0] * KEY_SCALE) | 0);
    this.salt = hash((normals[this.dimensions - 1] * KEY_SCALE) | 1);
    const key = this.keyOf(0);
    for (let k = 0; k < count; k++)
      this.normals[k] = k < this.dimensions ? normals[k] : keyedNormal((key + Math.imul(k, KEY_STRIDE)) | 0);
    this.bridges[anchor] ??= brownianBridge(
      anchors.slice(anchor).map((node) => times[node] - times[anchors[anchor]]),
      this.factorLoadings,
      false,
    );
    this.atAnchors = this.bridges[anchor](this.normals);
    this.firstAnchor = this.anchor = anchor;
    this.start = anchors[anchor];
    for (let i = 0; i < this.assets; i++) this.brownian[this.start * this.assets + i] = 0;
    this.work += WORK_PER_COORDINATE * (this.dimensions + count / 2);
  }

  /** Walks on to a node that is an anchor. */
  advanceTo(node: number): void {
    const { assets, brownian } = this;
    const { anchors, fills } = this.grid;
    while (anchors[this.anchor] < node) {
      const from = anchors[this.anchor];
      const own = fills[this.anchor];
      const to = anchors[++this.anchor];
      const known = (this.anchor - this.firstAnchor) * assets;
      for (let i = 0; i < assets; i++) brownian[to * assets + i] = this.atAnchors[known + i];
      for (let k = 0; k < own.length; k++) {
        const fill = own[k];
        this.bridge(fill.span, brownian, fill.left * assets, fill.middle * assets, fill.right * assets);
      }
      this.walk(from, to);
      const amounts = this.grid.drops[to];
      if (amounts) this.drop(to, amounts);
    }
  }

  /** Draws the Brownian motions at a span's middle, given those at its ends. The numbers are offsets in `motions`. */
  bridge(span: Span, motions: Float64Array, left: number, middle: number, right: number): void {
    const { assets, factors, draws, loadings } = this;
    const key = this.keyOf(span.key);
    for (let f = 0; f < factors; f++) draws[f] = keyedNormal((key + Math.imul(f, KEY_STRIDE)) | 0);
    for (let i = 0; i < assets; i++) {
      let noise = 0;
      for (let f = 0; f < factors; f++) noise += loadings[i * factors + f] * draws[f];
      const start = motions[left + i];
      motions[middle + i] = start + span.share * (motions[right + i] - start) + span.deviation * noise;
    }
  }

  /** A key that is this path's own, for one use. */
  keyOf(use: number): number {
    return hash(this.name ^ use) ^ this.salt;
  }

  private drop(node: number, amounts: readonly number[]): void {
    const { assets, logSpots, logSpotsBeforeDrop } = this;
    for (let i = 0, at = node * assets; i < assets; i++, at++) {
      logSpotsBeforeDrop[at] = logSpots[at];
      if (amounts[i] === 0) continue;
      logSpots[at] = logSpotAfter(logSpots[at], amounts[i]);
      this.work++;
    }
  }

  private walk(from: number, to: number): void {
    const { assets, brownian, logSpots, coefficients, inverseRoots } = this;
    const { steps, logForwards } = this.grid;
    for (let step = from; step < to; step++) {
      const scale = inverseRoots[step];
      for (let at = step * assets, end = at + assets; at < end; at++) {
        const u = logSpots[at] - logForwards[at];
        const z = (brownian[at + assets] - brownian[at]) * scale;
        steps[at].read(u, coefficients, 3 * at);
        const move = coefficients[3 * at] + z * (coefficients[3 * at + 1] + z * coefficients[3 * at + 2]);
        logSpots[at + assets] = logForwards[at + assets] + u + move;
      }
    }
    this.work += (to - from) * assets;
  }
}
