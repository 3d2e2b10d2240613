import { queryPoint, solveSurface } from "@fullgrid/bs-pricing";
import { referenceGreeks, type AutocallableTerms, type Greeks, type Market } from "@fullgrid/references";
import { formatError, formatSeconds, quick, stopwatch, type Table } from "../harness";
import { chartOf, type Panel } from "./chart";

const WEEK = 1 / 52;
const SPOTS = quick ? 3 : 41;
/** The reference is slow, so it is taken at one spot in so many. */
const STRIDE = quick ? 1 : 4;
const PLAIN = { smoothing: false, bump: 0.005, paths: quick ? 2 ** 10 : 2 ** 16 };
const TOLERANCE = quick ? 1e-2 : 2e-4;

/** The first asset moves across a level, with the others a little above it. */
const CASES = [
  {
    name: "autocall",
    level: 100,
    others: [106, 108],
    observationTimes: [0, 0.5, 1, 1.5].map((time) => time + WEEK),
    // The later dates leave noise, and a wide bump costs less in bias than a narrow one in variance.
    reference: { bump: 0.005, paths: quick ? 2 ** 10 : 2 ** 19 },
  },
  {
    name: "knock-in",
    level: 60,
    others: [64, 66],
    observationTimes: [WEEK],
    reference: { bump: 0.001, paths: quick ? 2 ** 10 : 2 ** 17 },
  },
];

const NOTE: Omit<AutocallableTerms, "observationTimes"> = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 100, 100],
  autocallLevel: 1,
  couponLevel: 0.7,
  coupon: 4,
  memory: false,
  knockInLevel: 0.6,
};

const GREEKS = ["delta", "gamma"] as const;

/** The first asset's own Greeks. */
type SpotGreeks = Readonly<Record<"spot" | "delta" | "gamma", number>>;

export interface Comparison {
  readonly name: string;
  readonly level: number;
  readonly converged: boolean;
  readonly ours: readonly SpotGreeks[];
  readonly plain: readonly SpotGreeks[];
  readonly conditional: readonly SpotGreeks[];
  readonly standardErrors: readonly SpotGreeks[];
  readonly seconds: Readonly<Record<"ours" | "plain", number>>;
}

function spotGreeksOf(spots: readonly number[], greeks: readonly Greeks[]): SpotGreeks[] {
  return greeks.map(({ delta, gamma }, k) => ({ spot: spots[k], delta: delta[0], gamma: gamma[0][0] }));
}

function compare({ name, level, others, observationTimes, reference }: (typeof CASES)[number]): Comparison {
  const marketAt = (spot: number): Market => ({
    spots: [spot, ...others],
    vols: [0.25, 0.3, 0.22],
    rate: 0.035,
    correlation: 0.55,
  });
  const contract = { ...NOTE, observationTimes };
  const spots = Array.from({ length: SPOTS }, (_, k) => level * (0.9 + (0.2 * k) / (SPOTS - 1)));
  const checked = spots.filter((_, k) => k % STRIDE === 0);

  const region = [0.1, 0.01, 0.01].map((halfWidth) => [1 - halfWidth, 1 + halfWidth] as const);
  const ours = stopwatch(() => {
    const surface = solveSurface({ market: marketAt(level), contract, solver: { tolerance: TOLERANCE, region } });
    return { converged: surface.result.converged, greeks: spots.map((spot) => queryPoint(surface, [spot, ...others])) };
  });
  const plain = stopwatch(() =>
    spots.map((spot) => referenceGreeks(marketAt(spot), contract, { ...PLAIN, assets: [0] })),
  );
  const conditional = checked.map((spot) => referenceGreeks(marketAt(spot), contract, { ...reference, assets: [0] }));
  const standardErrors = conditional.map((greeks) => greeks.standardErrors);
  return {
    name,
    level,
    converged: ours.value.converged,
    ours: spotGreeksOf(spots, ours.value.greeks),
    plain: spotGreeksOf(spots, plain.value),
    conditional: spotGreeksOf(checked, conditional),
    standardErrors: spotGreeksOf(checked, standardErrors),
    seconds: { ours: ours.seconds, plain: plain.seconds },
  };
}

export function compareGreeks(): Comparison[] {
  return CASES.map(compare);
}

export function greeksTable(comparisons: readonly Comparison[]): Table {
  return {
    columns: ["Level", "Method", "Delta", "Gamma", "Time"],
    rows: comparisons.flatMap(({ name, converged, ours, plain, conditional, standardErrors, seconds }) => {
      const worst = (errorAt: (k: number, greek: keyof SpotGreeks) => number): string[] =>
        GREEKS.map((greek) => {
          const largest = Math.max(...conditional.map((exact) => Math.abs(exact[greek])));
          return formatError(Math.max(...conditional.map((_, k) => Math.abs(errorAt(k, greek)))) / largest);
        });
      const distance = (points: readonly SpotGreeks[]): string[] =>
        worst((k, greek) => points[k * STRIDE][greek] - conditional[k][greek]);
      return [
        [name, `Fullgrid${converged ? "" : ", not converged"}`, ...distance(ours), formatSeconds(seconds.ours)],
        ["", "bumped Monte Carlo", ...distance(plain), formatSeconds(seconds.plain)],
        ["", "the reference's standard error", ...worst((k, greek) => standardErrors[k][greek]), "–"],
      ];
    }),
    note:
      "The figures are the largest difference from conditional Monte Carlo, relative to the Greek's largest value. " +
      `Times are for all ${SPOTS} spots. Fullgrid solves one surface at a tolerance of ${formatError(TOLERANCE)}. ` +
      `Bumped Monte Carlo takes ${PLAIN.paths.toLocaleString("en-US")} Sobol paths per spot, reused for each bump of ` +
      `${100 * PLAIN.bump}%.`,
  };
}

export function greeksChart(comparisons: readonly Comparison[]): Promise<string> {
  const panels = GREEKS.flatMap((greek) =>
    comparisons.map(({ name, level, ours, plain, conditional }): Panel => {
      const curveOf = (points: readonly SpotGreeks[]): Panel["curves"][0] =>
        points.map((at) => ({ x: at.spot, y: at[greek] }));
      return {
        title: `${greek === "delta" ? "Delta" : "Gamma"} a week before the ${name} test`,
        level,
        curves: [curveOf(ours), curveOf(plain), curveOf(conditional)],
      };
    }),
  );
  return chartOf(panels);
}
