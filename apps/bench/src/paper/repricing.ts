import { queryPoint, solveSurface } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import { formatError, formatSeconds, quick, time } from "../harness";
import { marketOf, putOf, REPRICING } from "./printed";
import { beside, BUDGET, type Findings } from "./section";

/** One solve on the finest grid, and then prices with each spot 10% down, as it is, or 10% up. */
export function repricing(): Findings {
  const { strike, shift } = REPRICING;
  const [market, contract] = [marketOf(3), { ...putOf(3), strike }];
  const bits = quick ? 6 : REPRICING.bits;
  const region = [1 - shift, 1 + shift] as const;
  const moves = [-1, 0, 1].flatMap((a) => [-1, 0, 1].flatMap((b) => [-1, 0, 1].map((c) => [a, b, c])));
  const scenarios = moves.map((move) => {
    const spots = market.spots.map((spot, asset) => spot * (1 + shift * move[asset]));
    return { move, spots, reference: referencePrice({ ...market, spots }, contract, { tolerance: 1e-5 }).price };
  });
  const runs = (["time-stepping", "space-time"] as const).map((method) => {
    const surface = solveSurface({ market, contract, solver: { method, bits, region, budget: BUDGET } });
    const errors = scenarios.map(({ spots, reference }) => Math.abs(queryPoint(surface, spots).price / reference - 1));
    const querySeconds = time(() => queryPoint(surface, market.spots)).median;
    return { method, seconds: surface.result.seconds, querySeconds, errors };
  });
  const together = scenarios.flatMap(({ move }, k) => (move.every((step) => step === move[0]) ? [k] : []));
  return {
    data: { bits, scenarios, runs },
    tables: {
      repricing: {
        columns: ["Method", "Solve", "One query", "All −10%", "Unmoved", "All +10%", `Worst of ${moves.length}`],
        rows: runs.map(({ method, seconds, querySeconds, errors }) => [
          `\`${method}\``,
          beside(formatSeconds(seconds), formatSeconds(REPRICING.seconds)),
          formatSeconds(querySeconds),
          ...together.map((k) => formatError(errors[k])),
          beside(formatError(Math.max(...errors)), `about ${100 * REPRICING.error}%`),
        ]),
      },
    },
  };
}
