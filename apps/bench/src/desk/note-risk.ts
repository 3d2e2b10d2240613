import { priceOption, type RiskReport, riskReport, type Spec } from "@fullgrid/bs-pricing";
import { formatError, formatRatio, formatSeconds, quick, type Table, timeInterleaved } from "../harness";
import { CASES } from "../notes/cases";

export interface NoteRiskRow {
  readonly name: string;
  /** Seconds. */
  readonly price: number;
  readonly risk: number;
  readonly buckets: number;
  readonly converged: boolean;
  readonly estimate: number | null;
}

const halfYearly = (first: number, amount: number): { time: number; amount: number }[] =>
  [0, 0.5, 1, 1.5].map((time) => ({ time: first + time, amount }));

/** A two-year phoenix on three skewed assets, with a rate curve, cash dividends, a yield curve and a quanto. */
function fullNote(terms: object): Spec {
  const [{ note }] = CASES;
  return {
    market: {
      ...note.market,
      rate: { times: [0.25, 0.5, 1, 2, 5], zeroRates: [0.054, 0.053, 0.05, 0.046, 0.042] },
      dividends: [
        { cash: halfYearly(0.1, 1.5) },
        { yield: 0.005, cash: halfYearly(0.4, 2.5) },
        { yield: { times: [1, 2], zeroRates: [0.03, 0.02] } },
      ],
      quanto: [null, null, { rate: 0.02, fxVol: 0.1, correlation: -0.3 }],
      correlation: 0.6,
    },
    contract: { ...note.contract, observationTimes: { to: 2, every: "3M" }, coupon: 2.5, ...terms },
  };
}

const NOTES = {
  "Knock-in at maturity": fullNote({}),
  "Daily knock-in": fullNote({ knockInTimes: { to: 2, every: "1/252" } }),
};

export function measureNoteRisk(): NoteRiskRow[] {
  return Object.entries(NOTES)
    .slice(0, quick ? 1 : undefined)
    .map(([name, spec]) => {
      const reports: RiskReport[] = [];
      const { price, risk, buckets } = timeInterleaved(
        {
          price: () => priceOption(spec),
          risk: () => reports.push(riskReport(spec)),
          buckets: () => reports.push(riskReport(spec, { buckets: true })),
        },
        { runs: quick ? 1 : 3, warmUps: 0 },
      );
      const converged = reports.every((report) => report.converged);
      const estimate = reports[reports.length - 1].riskError;
      return { name, price: price.median, risk: risk.median, buckets: buckets.median, converged, estimate };
    });
}

export function noteRiskTable(rows: readonly NoteRiskRow[]): Table {
  return {
    columns: ["Note", "Price", "Risk, in prices", "With buckets", "Estimate"],
    rows: rows.map(({ name, price, risk, buckets, converged, estimate }) => [
      name + (converged ? "" : " (not converged)"),
      formatSeconds(price),
      formatRatio(risk / price),
      formatRatio(buckets / price),
      estimate === null ? "–" : formatError(estimate),
    ]),
    note: "A two-year phoenix on three skewed assets, with a rate curve, cash dividends, a yield curve and a quanto. A report has 10 sensitivities, and 23 buckets besides; its time includes the price and the finer run that confirms it. Each time is the median of three.",
  };
}
