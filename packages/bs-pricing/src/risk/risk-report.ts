import { buildContract } from "../contract/build";
import { resultOf, runSpec, startClock, type SolveOptions } from "../run";
import type { Spec } from "../spec/spec";
import { validateSpec } from "../spec/validate";
import { onePoint } from "../surface/points";
import { isCertain } from "../surface/region";
import type { PriceResult } from "../surface/surface";
import { BUMPS, repricer, withRoomToBump } from "./bump";
import { pairsOf, shifted, type Factor } from "./factors";
import { followsFromGreeks, slopesFromGreeks } from "./from-greeks";

/** A price with all its sensitivities. Each is per unit of its input: divide by 100 for one point. */
export interface RiskReport extends PriceResult {
  /** ∂V/∂σᵢ. For a local-volatility table, to a parallel shift of it. */
  readonly vega: readonly number[];
  /** ∂V/∂qᵢ. */
  readonly dividendRho: readonly number[];
  /** ∂V/∂r. */
  readonly rho: number;
  /** ∂V/∂ρᵢⱼ, with ρⱼᵢ moving too. Symmetric, and zero on the diagonal. */
  readonly correlationRisk: readonly (readonly number[])[];
}

export function riskReport(spec: Spec, options: SolveOptions = {}): RiskReport {
  const started = performance.now();
  const { spec: valid, warnings } = validateSpec(spec, options);
  const clock = startClock(valid.solver.budget, started);
  const { market } = valid;
  const [contract, points] = [buildContract(valid.contract, market.spots), onePoint(market.spots)];
  const run = runSpec(valid, undefined, valid.solver.budget, options);
  const pairs = pairsOf(market.spots.length);
  const factors: Factor[] = [
    ...market.spots.map((_, asset) => ({ kind: "vol" as const, asset })),
    ...market.spots.map((_, asset) => ({ kind: "dividend" as const, asset })),
    { kind: "rate" },
    ...pairs.map((pair) => ({ kind: "correlation" as const, pairs: [pair] })),
  ];
  let slopes: number[];
  if (followsFromGreeks(contract, market)) {
    slopes = slopesFromGreeks({ contract, market, fields: run.fields }, points, factors).map(([slope]) => slope + 0);
  } else {
    const inner = isCertain(contract, market) ? market : withRoomToBump(market);
    const frozen = inner === market ? run : runSpec({ ...valid, market: inner }, undefined, clock.left(), options);
    const priceIn = repricer(contract, frozen, points);
    const [base] = priceIn(inner);
    slopes = factors.map(
      (factor) => (priceIn(shifted(inner, factor, BUMPS[factor.kind]))[0] - base) / BUMPS[factor.kind],
    );
  }
  const of = (kind: Factor["kind"]): number[] => slopes.filter((_, at) => factors[at].kind === kind);
  const correlationRisk = market.correlation.map((row) => row.map(() => 0));
  of("correlation").forEach((slope, at) => {
    const [i, j] = pairs[at];
    correlationRisk[i][j] = correlationRisk[j][i] = slope;
  });
  const risk = { vega: of("vol"), dividendRho: of("dividend"), rho: of("rate")[0], correlationRisk };
  return { ...resultOf(valid, run, warnings, clock), ...risk };
}
