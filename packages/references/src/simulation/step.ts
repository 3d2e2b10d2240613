import { forward, forwardExCash, type Model } from "../problem/model";
import { isLocal, smileAt } from "../problem/volatility";
import { MOST_CURVATURE, MOST_TABLE_NODES, TABLE_DEVIATIONS, TABLE_SPACING } from "./settings";
import type { Span } from "./span";

/**
 * One asset's move over one step. With z the step's standard normal, u = ln(spot / forward) moves by
 * drift + slope · z + curvature · z², where each coefficient depends on u at the start.
 *
 * This is Platen's derivative-free scheme of weak order two, with the drift that keeps the forward exact. An asset's vol
 * depends on its own spot alone, so correlated normals need no cross terms. It is exact for a constant vol.
 * A quanto's drift is the vol times a constant, so it only shifts z.
 */
export class Step {
  private readonly smile: (spot: number) => number;
  private readonly forward: number;
  private readonly length: number;
  private readonly quantoShift: number;
  /** The u about which the paths lie. Past cash dividends put it below zero. */
  private readonly origin: number;
  /** The three coefficients at each of evenly spaced nodes, of which the middle one is the origin. Small, for the cache. */
  private readonly table: Float32Array;
  private readonly centre: number;
  private readonly nodesPerUnit: number;

  constructor(model: Model, asset: number, span: Span, typicalVol: number) {
    const vol = model.vols[asset];
    this.smile = smileAt(vol, (span.from + span.to) / 2);
    this.forward = forward(model, asset, (span.from + span.to) / 2);
    this.length = span.to - span.from;
    this.quantoShift = model.quantos[asset] * Math.sqrt(this.length);
    this.origin = Math.log(forwardExCash(model, asset, (span.from + span.to) / 2) / this.forward || 1);
    const flat = !isLocal(vol) || typicalVol === 0;
    const wanted = Math.ceil((TABLE_DEVIATIONS * Math.sqrt(span.from / this.length)) / TABLE_SPACING);
    this.centre = flat ? 1 : Math.max(1, Math.min(wanted, MOST_TABLE_NODES / 2));
    // A flat vol has the same coefficients everywhere, so every u may fall on the middle node.
    this.nodesPerUnit = flat
      ? 0
      : Math.min(1, this.centre / wanted) / (TABLE_SPACING * typicalVol * Math.sqrt(this.length));
    this.table = new Float32Array(3 * (2 * this.centre + 1));
    for (let node = 0; node <= 2 * this.centre; node++)
      this.compute(flat ? 0 : this.origin + (node - this.centre) / this.nodesPerUnit, this.table, 3 * node);
  }

  /** Writes the drift, the slope and the curvature at `out[at]`. */
  read(u: number, out: Float64Array, at: number): void {
    const place = this.centre + (u - this.origin) * this.nodesPerUnit;
    if (!(place >= 0 && place < 2 * this.centre)) return this.compute(u, out, at);
    const { table } = this;
    const node = place | 0;
    const share = place - node;
    const k = 3 * node;
    out[at] = table[k] + share * (table[k + 3] - table[k]);
    out[at + 1] = table[k + 1] + share * (table[k + 4] - table[k + 1]);
    out[at + 2] = table[k + 2] + share * (table[k + 5] - table[k + 2]);
  }

  private compute(u: number, out: Float32Array | Float64Array, at: number): void {
    const root = Math.sqrt(this.length);
    const here = root * this.smile(this.forward * Math.exp(u));
    const above = root * this.smile(this.forward * Math.exp(u - (here * here) / 2 + here));
    const below = root * this.smile(this.forward * Math.exp(u - (here * here) / 2 - here));
    const slope = (above + below + 2 * here) / 4 - (above * above - below * below) / 8;
    const curvature = Math.max(-MOST_CURVATURE, Math.min(MOST_CURVATURE, (above - below) / 4));
    const drift = Math.log1p(-2 * curvature) / 2 - (slope * slope) / (2 - 4 * curvature);
    const shift = this.quantoShift;
    out[at] = drift - shift * (slope - shift * curvature);
    out[at + 1] = slope - 2 * shift * curvature;
    out[at + 2] = curvature;
  }
}
