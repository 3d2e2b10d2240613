import type { SolverSpec } from "@fullgrid/bs-pricing";
import type { Market, OptionTerms } from "@fullgrid/references";
import { formatError, quick } from "../harness";

export interface Point {
  readonly label: string;
  readonly market: Market;
  readonly contract: OptionTerms;
  readonly solver: SolverSpec;
}

/** One contract as one setting grows. */
export interface Series {
  readonly name: string;
  readonly points: readonly Point[];
}

export interface Study {
  /** Names its block in the docs. */
  readonly block: string;
  readonly setting: string;
  readonly series: readonly Series[];
}

/** Spots from 90 to 110, vols from 15% to 35%, and correlations that fall from 0.6 to 0.3 with distance in the list. */
function marketOf(assets: number): Market {
  const indices = Array.from({ length: assets }, (_, i) => i);
  const scattered = (i: number, step: number): number => (0.5 + i * step) % 1;
  return {
    spots: indices.map((i) => 90 + 20 * scattered(i, Math.SQRT2)),
    vols: indices.map((i) => 0.15 + 0.2 * scattered(i, Math.sqrt(3))),
    rate: 0.04,
    correlation: indices.map((i) => indices.map((j) => (i === j ? 1 : 0.3 + 0.3 * 0.8 ** (Math.abs(i - j) - 1)))),
  };
}

export function put(
  assets: number,
  payoff: "basket" | "min",
  rights: Partial<OptionTerms> = {},
): Pick<Point, "market" | "contract"> {
  const weights = Array.from({ length: assets }, () => (payoff === "basket" ? 1 / assets : 1));
  return { market: marketOf(assets), contract: { payoff, type: "put", strike: 100, maturity: 1, weights, ...rights } };
}

const AMERICAN = { exercise: "american" } as const;

function series(
  name: string,
  values: readonly number[],
  point: (value: number) => Partial<Point> & Pick<Point, "market" | "contract">,
): Series {
  return {
    name,
    points: values
      .slice(0, quick ? 1 : undefined)
      .map((value) => ({ label: String(value), solver: {}, ...point(value) })),
  };
}

const toTolerance = (tolerance: number): Pick<Point, "label" | "solver"> => ({
  label: formatError(tolerance),
  solver: { tolerance },
});

const withDates = (dates: number): Partial<OptionTerms> => ({
  exercise: "bermudan",
  exerciseTimes: Array.from({ length: dates }, (_, k) => (k + 1) / dates),
});

export const STUDIES: readonly Study[] = [
  {
    block: "scaling-assets",
    setting: "Assets",
    series: [
      series("European basket put", [2, 5, 10, 20, 30, 50], (assets) => put(assets, "basket")),
      series("American basket put", [2, 5, 10, 20], (assets) => put(assets, "basket", AMERICAN)),
      series("European worst-of put", [2, 5, 10], (assets) => put(assets, "min")),
    ],
  },
  {
    block: "scaling-tolerance",
    setting: "Tolerance",
    series: [
      series("European basket put on 4", [1e-3, 1e-4, 1e-5, 1e-6], (tolerance) => ({
        ...put(4, "basket"),
        ...toTolerance(tolerance),
      })),
      series("American basket put on 2", [1e-3, 1e-4, 1e-5, 1e-6], (tolerance) => ({
        ...put(2, "basket", AMERICAN),
        ...toTolerance(tolerance),
      })),
    ],
  },
  {
    block: "scaling-dates",
    setting: "Dates",
    series: [series("Bermudan basket put on 3", [4, 12, 52, 252], (dates) => put(3, "basket", withDates(dates)))],
  },
  {
    block: "scaling-bits",
    setting: "Bits",
    series: (["principal-axes", "time-stepping"] as const).map((method) =>
      series(`European basket put on 3, \`${method}\``, [5, 6, 7, 8, 9], (bits) => ({
        ...put(3, "basket"),
        solver: { method, bits },
      })),
    ),
  },
];
