import { add, type Core, hadamard, quantize, type TensorTrain } from "@fullgrid/tt-core";
import type { Field } from "../field/field";
import { InputError, refuse } from "../input/input-error";
import { type Model, spotVolOf } from "../model/model";
import { applyDifferential, END, START, type Term } from "./differential";
import { gridOf, monomial, type SpotGrid } from "./grid";
import type { QueryOptions } from "./query";
import { snapshotOf } from "./snapshot";
import type { Surface } from "./surface";

/** The continuation value, and its Greeks, as trains with one core per axis of `grid`. Each is built when asked for. */
export interface GridGreeks {
  readonly grid: SpotGrid;
  readonly value: () => TensorTrain;
  readonly delta: (asset: number) => TensorTrain;
  readonly gamma: (first: number, second: number) => TensorTrain;
  /** ∂V/∂t, a year. */
  readonly theta: () => TensorTrain;
  /**
   * The value with one binary core a bit, most significant first. Each axis is padded with zeros to a power of two.
   * `tolerance` is relative, in the Frobenius norm, and is 1e-12 unless given.
   */
  readonly quantizedValue: (tolerance?: number) => TensorTrain;
}

/**
 * The value and Greeks at every node of a surface's grid, by derivative operators applied to its train. They hold the
 * tolerance only at nodes inside the region, and come before that date's exercise, event and barriers.
 *
 * @throws InputError if nothing is random on that date, so that there is no grid.
 * @example
 * const { grid, gamma } = gridGreeks(surface);
 * const crossGamma = entry(gamma(0, 1), grid.sizes.map((size) => size >> 1));
 */
export function gridGreeks(surface: Surface, options: QueryOptions = {}): GridGreeks {
  const { fields, model, contract } = snapshotOf(surface, options.time);
  if (fields.length === 0) throw new InputError("Nothing is random on this date, so there is no grid. Use queryBatch.");
  const [field, grid] = [fields[0], gridOf(fields[0], model.spots)];
  const applied = (operator: Term[][]): TensorTrain => applyDifferential(field.train, field.axes, operator);
  const along = (asset: number): number[] =>
    asset in model.spots
      ? field.projection.map((row) => row[asset])
      : refuse("asset", `is ${asset}. Give an index from 0 to ${model.spots.length - 1}.`);
  const plusClaim = (train: TensorTrain, cash: number, shares: readonly number[]): TensorTrain =>
    [cash, ...shares].reduce(
      (sum, factor, at) => (factor === 0 ? sum : add(sum, monomial(grid, factor, at === 0 ? [] : [at - 1], 1))),
      train,
    );
  const value = (): TensorTrain => plusClaim(field.train, field.cash, field.shares);
  return {
    grid,
    value,
    delta: (i) => plusClaim(hadamard(applied(slope(along(i))), monomial(grid, 1, [i], -1)), field.shares[i] ?? 0, []),
    gamma: (i, j) => hadamard(applied(curvature(along(i), along(j), i === j)), monomial(grid, 1, [i, j], -1)),
    theta: () => {
      const spread = contract.creditSpread ?? 0;
      const rate = model.rate(0, 0) + spread;
      const yields = field.shares.map((share, asset) => share * (model.dividendYield(asset, 0, 0) + spread));
      return plusClaim(applied(decay(field, grid, model, rate)), rate * field.cash, yields);
    },
    quantizedValue: (tolerance = 1e-12) => quantize({ cores: value().cores.map(padded) }, { tolerance }),
  };
}

function term(from: number, to: number, order: Term["order"], coefficient: Term["coefficient"]): Term {
  return { from, to, order, coefficient };
}

function staying(...states: number[]): Term[] {
  return states.map((state) => term(state, state, 0, 1));
}

/** Σ aₖ ∂ₖ: the derivative in one log-spot. */
function slope(a: readonly number[]): Term[][] {
  return a.map((factor) => [...staying(START, END), term(START, END, 1, factor)]);
}

/** (Σ aₖ ∂ₖ)(Σ bₖ ∂ₖ), less the first factor for an own gamma. In state 0 only a is applied so far, in 1 only b. */
function curvature(a: readonly number[], b: readonly number[], own: boolean): Term[][] {
  return a.map((_, k) => [
    ...staying(START, 0, 1, END),
    ...[term(START, 0, 1, a[k]), term(0, END, 1, b[k]), term(START, 1, 1, b[k]), term(1, END, 1, a[k])],
    ...[term(START, END, 2, a[k] * b[k]), term(START, END, 1, own ? -a[k] : 0)],
  ]);
}

/**
 * Minus the Black-Scholes generator along the axes, discounting at `rate`. In state k, the first half of a mixed
 * derivative was on axis k. A vol that depends on its spot occurs only on an axis that follows that asset, and scales it
 * node by node.
 */
function decay({ projection }: Field, grid: SpotGrid, model: Model, rate: number): Term[][] {
  const { vols, correlation } = model;
  const spotVols = vols.map((_, i) => spotVolOf(model, i));
  const isLocal = vols.map((vol, i) => vol.variesInSpot || model.escrow(i, 0) > 0);
  const loadings = projection.map((row) =>
    row.map((factor, i) => factor * (isLocal[i] ? 1 : spotVols[i](model.spots[i]))),
  );
  const mixed = loadings.map((row) => correlation.map((rhos) => rhos.reduce((sum, rho, j) => sum + rho * row[j], 0)));
  const covariance = mixed.map((a) => loadings.map((b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0)));
  // Principal axes are uncorrelated but for roundoff, which must not cost ranks.
  const coupling = (k: number, l: number): number =>
    covariance[k][l] ** 2 > 1e-24 * covariance[k][k] * covariance[l][l] ? covariance[k][l] : 0;

  return projection.map((row, k) => {
    const byNode = (of: (node: number) => number): Float64Array =>
      Float64Array.from({ length: grid.sizes[k] }, (_, node) => of(node));
    const vol = (i: number, node: number): number => spotVols[i](grid.origin[i] * Math.exp(node * grid.logSteps[k][i]));
    const table = row.findIndex((factor, i) => factor !== 0 && isLocal[i]);
    const scale = byNode((node) => (table < 0 ? 1 : vol(table, node)));
    const scaled = (factor: number): Term["coefficient"] => (factor === 0 ? 0 : scale.map((entry) => factor * entry));
    const drift = byNode((node) =>
      row.reduce(
        (sum, factor, i) =>
          sum + factor * (model.carry(i, 0, 0) + vol(i, node) * (model.quantoDrift(i) - vol(i, node) / 2)),
        0,
      ),
    );
    return [
      ...staying(START, END),
      term(START, END, 0, k === 0 ? rate : 0),
      term(
        START,
        END,
        1,
        byNode((node) => -drift[node]),
      ),
      term(
        START,
        END,
        2,
        byNode((node) => -0.5 * covariance[k][k] * scale[node] ** 2),
      ),
      term(START, k, 1, scale),
      ...projection
        .slice(0, k)
        .flatMap((_, earlier) => [...staying(earlier), term(earlier, END, 1, scaled(-coupling(earlier, k)))]),
    ];
  });
}

function padded({ left, size, right, data }: Core): Core {
  const full = 2 ** Math.max(Math.ceil(Math.log2(size)), 1);
  const out = new Float64Array(left * full * right);
  for (let a = 0; a < left; a++) out.set(data.subarray(a * size * right, (a + 1) * size * right), a * full * right);
  return { left, size: full, right, data: out };
}
