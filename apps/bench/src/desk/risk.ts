import { riskReport, type RiskReport, type Spec } from "@fullgrid/bs-pricing";
import { referencePrice, type Terms } from "@fullgrid/references";
import { formatError, formatSeconds, quick, type Table } from "../harness";
import { marketOf, type ConstantMarket } from "./markets";

interface Case {
  readonly name: string;
  readonly assets: number;
  readonly contract: Terms & Spec["contract"];
  /** The tolerance of the reference prices. Absent where none is sharp enough to take differences of. */
  readonly referenceTolerance?: number;
}

export interface RiskRow {
  readonly name: string;
  readonly seconds: number;
  readonly converged: boolean;
  readonly estimate: number | null;
  readonly reference?: string;
  /** For vega, dividend rho, rho and correlation risk. */
  readonly errors?: readonly number[];
}

const STEP = 2e-3;
const put = { type: "put", maturity: 1 } as const;
const american = { ...put, exercise: "american" } as const;
const barriers = [{ asset: 1, direction: "down", knock: "out", level: 9.5 }] as const;

const CASES: readonly Case[] = [
  {
    name: "European worst-of put, 2",
    assets: 2,
    contract: { ...put, payoff: "min", strike: 10 },
    referenceTolerance: 1e-8,
  },
  {
    name: "European basket put, 4",
    assets: 4,
    contract: { ...put, payoff: "basket", strike: 47 },
    referenceTolerance: 1e-6,
  },
  {
    name: "Call knocked out by another asset, 2",
    assets: 2,
    contract: { ...put, type: "call", payoff: "basket", weights: [1, 0], strike: 10, barriers },
    referenceTolerance: 1e-8,
  },
  {
    name: "American basket put, 2",
    assets: 2,
    contract: { ...american, payoff: "basket", strike: 22 },
    referenceTolerance: 1e-4,
  },
  {
    name: "American geometric put, 5",
    assets: 5,
    contract: { ...american, payoff: "geometric", strike: 12.4 },
    referenceTolerance: 1e-5,
  },
  { name: "American basket put, 5", assets: 5, contract: { ...american, payoff: "basket", strike: 62 } },
];

export function measureRisk(): RiskRow[] {
  return CASES.slice(0, quick ? 1 : undefined).map(({ name, assets, contract, referenceTolerance }) => {
    const market = marketOf(assets);
    const report = riskReport({ market, contract });
    const row = { name, seconds: report.seconds, converged: report.converged, estimate: report.riskError };
    if (!referenceTolerance) return row;
    const priceIn = (moved: ConstantMarket): number =>
      referencePrice(moved, contract, { tolerance: referenceTolerance }).price;
    const reference = referencePrice(market, contract, { tolerance: referenceTolerance }).method;
    return { ...row, reference, errors: errorsOf(report, market, priceIn) };
  });
}

function errorsOf(report: RiskReport, market: ConstantMarket, priceIn: (market: ConstantMarket) => number): number[] {
  const { vols, dividends, rate, correlation } = market;
  const centralDifference = (move: (step: number) => Partial<ConstantMarket>): number =>
    (priceIn({ ...market, ...move(STEP) }) - priceIn({ ...market, ...move(-STEP) })) / (2 * STEP);
  const pairs = vols.flatMap((_, i) => vols.slice(0, i).map((_, j) => [i, j]));
  const paired = (i: number, j: number, step: number): ConstantMarket["correlation"] =>
    correlation
      .with(i, correlation[i].with(j, correlation[i][j] + step))
      .with(j, correlation[j].with(i, correlation[i][j] + step));
  return [
    relativeError(
      report.vega,
      vols.map((vol, i) => centralDifference((step) => ({ vols: vols.with(i, vol + step) }))),
    ),
    relativeError(
      report.dividendRho,
      dividends.map((q, i) => centralDifference((step) => ({ dividends: dividends.with(i, q + step) }))),
    ),
    relativeError([report.rho], [centralDifference((step) => ({ rate: rate + step }))]),
    relativeError(
      pairs.map(([i, j]) => report.correlationRisk[i][j]),
      pairs.map(([i, j]) => centralDifference((step) => ({ correlation: paired(i, j, step) }))),
    ),
  ];
}

function relativeError(ours: readonly number[], exact: readonly number[]): number {
  return Math.max(...exact.map((value, at) => Math.abs(ours[at] - value))) / Math.max(...exact.map(Math.abs));
}

export function riskTable(rows: readonly RiskRow[]): Table {
  return {
    columns: ["Contract, assets", "Time", "Estimate", "Vega", "Dividend", "Rho", "Correlation", "Reference"],
    rows: rows.map(({ name, seconds, converged, estimate, reference, errors }) => [
      name + (converged ? "" : " (not converged)"),
      formatSeconds(seconds),
      estimate === null ? "–" : formatError(estimate),
      ...(errors?.map(formatError) ?? ["–", "–", "–", "–"]),
      reference ?? "none sharp enough",
    ]),
    note: `One \`riskReport\` at the default tolerance. Errors are relative to the largest sensitivity of their kind, and measured against central differences of reference prices with a step of ${STEP}. The estimate is the report's own \`riskError\`.`,
  };
}
