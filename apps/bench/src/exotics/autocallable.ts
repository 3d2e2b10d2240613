import { queryPoint, solveSurface } from "@fullgrid/bs-pricing";
import { referenceGreeks, type AutocallableTerms, type GreeksOptions, type Market } from "@fullgrid/references";
import { formatError, formatSeconds, quick, stopwatch, type Table } from "../harness";
import { chartOf, type Panel } from "./chart";

const WEEK = 1 / 52;
const SPOTS = quick ? 3 : 41;
/** The reference is slow, so it is taken at one spot in so many. */
const STRIDE = quick ? 1 : 4;
const PLAIN: GreeksOptions = { smoothing: false, bump: 0.005, paths: quick ? 2 ** 10 : 2 ** 16 };
const CONDITIONAL: GreeksOptions = { smoothing: true, bump: 0.001, paths: quick ? 2 ** 10 : 2 ** 16 };
const TOLERANCE = quick ? 1e-2 : 2e-4;

/** The first asset moves across a level, with the others a little above it. */
const SCENES = [
  { name: "autocall", level: 100, others: [106, 108], observationTimes: [0, 0.5, 1, 1.5].map((time) => time + WEEK) },
  { name: "knock-in", level: 60, others: [64, 66], observationTimes: [WEEK] },
];

interface Slope {
  readonly spot: number;
  readonly delta: number;
  readonly gamma: number;
}

export interface Comparison {
  readonly name: string;
  readonly level: number;
  readonly converged: boolean;
  readonly ours: { readonly value: readonly Slope[]; readonly seconds: number };
  readonly plain: Comparison["ours"];
  readonly conditional: Comparison["ours"];
}

export function compareGreeks(): Comparison[] {
  return SCENES.map(({ name, level, others, observationTimes }) => {
    const market: Market = { spots: [level, ...others], vols: [0.25, 0.3, 0.22], rate: 0.035, correlation: 0.55 };
    const contract: AutocallableTerms = {
      payoff: "autocallable",
      notional: 100,
      initialLevels: [100, 100, 100],
      observationTimes,
      autocallLevel: 1,
      couponLevel: 0.7,
      coupon: 4,
      memory: false,
      knockInLevel: 0.6,
    };
    const spots = Array.from({ length: SPOTS }, (_, k) => level * (0.9 + (0.2 * k) / (SPOTS - 1)));
    const slopeOf = (
      spot: number,
      { delta, gamma }: Pick<ReturnType<typeof queryPoint>, "delta" | "gamma">,
    ): Slope => ({
      spot,
      delta: delta[0],
      gamma: gamma[0][0],
    });
    const sampled = (where: readonly number[], options: GreeksOptions): Comparison["ours"] =>
      stopwatch(() =>
        where.map((spot) =>
          slopeOf(
            spot,
            referenceGreeks({ ...market, spots: [spot, ...others] }, contract, { ...options, assets: [0] }),
          ),
        ),
      );
    const region = [
      [0.9, 1.1],
      [0.99, 1.01],
      [0.99, 1.01],
    ] as const;
    const solved = stopwatch(() =>
      solveSurface({ market, contract, solver: { tolerance: TOLERANCE, region, budget: 25 } }),
    );
    const queried = stopwatch(() => spots.map((spot) => slopeOf(spot, queryPoint(solved.value, [spot, ...others]))));
    return {
      name,
      level,
      converged: solved.value.result.converged,
      ours: { value: queried.value, seconds: solved.seconds + queried.seconds },
      plain: sampled(spots, PLAIN),
      conditional: sampled(
        spots.filter((_, k) => k % STRIDE === 0),
        CONDITIONAL,
      ),
    };
  });
}

export function greeksTable(comparisons: readonly Comparison[]): Table {
  return {
    columns: ["Level", "Method", "Worst delta error", "Worst gamma error", "Time"],
    rows: comparisons.flatMap(({ name, converged, ours, plain, conditional }) => {
      const errorOf = ({ value }: Comparison["ours"], greek: "delta" | "gamma"): string => {
        const errors = conditional.value.map((exact, k) => Math.abs(value[k * STRIDE][greek] - exact[greek]));
        return formatError(Math.max(...errors) / Math.max(...conditional.value.map((exact) => Math.abs(exact[greek]))));
      };
      const cells = (side: Comparison["ours"]): string[] => [
        errorOf(side, "delta"),
        errorOf(side, "gamma"),
        formatSeconds(side.seconds),
      ];
      return [
        [name, `Fullgrid${converged ? "" : ", not converged"}`, ...cells(ours)],
        ["", "bumped Monte Carlo", ...cells(plain)],
      ];
    }),
    note:
      `Times are for all ${SPOTS} spots. Fullgrid solves one surface at a tolerance of ${formatError(TOLERANCE)}. ` +
      `Monte Carlo takes ${PLAIN.paths?.toLocaleString("en-US")} Sobol paths a spot, the same for each bump of ` +
      `${100 * (PLAIN.bump ?? 0)}%. Errors are relative to the largest value, against conditional Monte Carlo on ` +
      `${CONDITIONAL.paths?.toLocaleString("en-US")} paths, whose own noise they include.`,
  };
}

export function greeksChart(comparisons: readonly Comparison[]): Promise<string> {
  const panels = (["delta", "gamma"] as const).flatMap((greek) =>
    comparisons.map(({ name, level, ours, plain, conditional }): Panel => {
      const curveOf = ({ value }: Comparison["ours"]): Panel["curves"][0] =>
        value.map((at) => ({ x: at.spot, y: at[greek] }));
      return {
        title: `${greek === "delta" ? "Delta" : "Gamma"} a week before the ${name} test`,
        level,
        curves: [curveOf(ours), curveOf(plain), curveOf(conditional)],
      };
    }),
  );
  return chartOf(panels);
}
