import { calibrate, type Calibration, type OptionSpec, type Quote } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import { formatError, formatSeconds, quick, type Table } from "../harness";
import { marketOf } from "./markets";

interface Case {
  readonly name: string;
  readonly contract: OptionSpec;
  readonly fit: Calibration["fit"];
  readonly truth: readonly number[];
  /** The tolerance of the reference prices that serve as quotes. */
  readonly referenceTolerance: number;
}

export interface CalibrationRow extends Pick<Calibration, "fit" | "converged" | "solves" | "seconds"> {
  readonly name: string;
  readonly error: number;
  readonly uncertainty: number;
}

const SCENARIOS = [
  [10, 11, 12],
  [9.5, 10.5, 11.5],
  [10.5, 11.5, 12.5],
  [9, 11, 13],
  [11, 11, 11],
];
const basket = { payoff: "basket", type: "put", strike: 33, maturity: 1 } as const;
const worstOf = { ...basket, payoff: "min", strike: 10 } as const;

const CASES: readonly Case[] = [
  { name: "European basket put", contract: basket, fit: "correlation", truth: [0.62], referenceTolerance: 1e-6 },
  { name: "European worst-of put", contract: worstOf, fit: "correlation", truth: [0.62], referenceTolerance: 1e-4 },
  {
    name: "American basket put",
    contract: { ...basket, exercise: "american" },
    fit: "correlation",
    truth: [0.62],
    referenceTolerance: 1e-3,
  },
  {
    name: "European worst-of put",
    contract: worstOf,
    fit: "vols",
    truth: [0.35, 0.22, 0.12],
    referenceTolerance: 1e-4,
  },
];

export function measureCalibration(): CalibrationRow[] {
  return CASES.slice(0, quick ? 1 : undefined).map((given) => {
    const { name, contract, fit, truth } = given;
    const { parameters, converged, solves, seconds } = calibrate({ market: marketOf(3), contract }, quotesOf(given), {
      fit,
    });
    const error = Math.max(...parameters.map(({ value }, k) => Math.abs(value - truth[k])));
    const uncertainty = Math.max(...parameters.map((parameter) => parameter.uncertainty ?? Infinity));
    return { name, fit, converged, solves, seconds, error, uncertainty };
  });
}

function quotesOf({ contract, fit, truth, referenceTolerance }: Case): Quote[] {
  const market = { ...marketOf(3), ...(fit === "vols" ? { vols: truth } : { correlation: truth[0] }) };
  const { payoff, type, exercise } = contract;
  const terms = [0.97, 1.03].flatMap((fraction) =>
    [0.5, 1].map((maturity) => ({ strike: fraction * contract.strike, maturity })),
  );
  return terms.flatMap((term) =>
    SCENARIOS.map((spots) => ({
      ...term,
      spots,
      price: referencePrice(
        { ...market, spots },
        { payoff, type, exercise, ...term },
        { tolerance: referenceTolerance },
      ).price,
    })),
  );
}

export function calibrationTable(rows: readonly CalibrationRow[]): Table {
  return {
    columns: ["Contract", "Fit", "Time", "Solves", "Error", "Stated uncertainty"],
    rows: rows.map(({ name, fit, converged, seconds, solves, error, uncertainty }) => [
      name + (converged ? "" : " (not converged)"),
      fit,
      formatSeconds(seconds),
      solves,
      formatError(error),
      formatError(uncertainty),
    ]),
    note: "One `calibrate` at the default tolerance, on 3 assets and 20 quotes: two strikes, two maturities and five sets of spots. The quotes are reference prices at a correlation of 0.62, or at vols of 35%, 22% and 12%. The error is the largest absolute error in a fitted parameter.",
  };
}
