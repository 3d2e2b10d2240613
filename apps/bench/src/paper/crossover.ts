import { priceOption, type SolverSpec } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import { formatError, formatRatio, formatSeconds, quick } from "../harness";
import { marketOf, putOf } from "./printed";
import { BUDGET, type Findings } from "./section";

const METHODS = ["space-time", "time-stepping"] as const;
const SETTINGS: Record<string, SolverSpec> = {
  "6 bits, 64 backward-Euler steps": { bits: 6, timeSteps: 64, scheme: "backward-euler" },
  "tolerance 5e-3": { tolerance: 5e-3 },
};

/** Space-time against time stepping on the basket put: on the paper's terms, and with each left to choose its own. */
export function crossover(): Findings {
  const counts = quick ? [1] : [1, 2, 3, 4, 5];
  const references = counts.map((assets) => referencePrice(marketOf(assets), putOf(assets), { tolerance: 3e-5 }).price);
  for (const method of METHODS) priceOption({ market: marketOf(2), contract: putOf(2), solver: { method } }); // Warm-up.
  const rows = Object.entries(SETTINGS).flatMap(([setting, solver]) =>
    counts.map((assets, k) => {
      const [spaceTime, stepping] = METHODS.map((method) => {
        const spec = {
          market: marketOf(assets),
          contract: putOf(assets),
          solver: { ...solver, method, budget: BUDGET },
        };
        const { seconds, price, maxRank, converged } = priceOption(spec);
        return { seconds, maxRank, converged, error: Math.abs(price / references[k] - 1) };
      });
      return { setting, assets, spaceTime, stepping };
    }),
  );
  return {
    page: "docs/methods/space-time.md",
    data: rows,
    tables: {
      crossover: {
        columns: ["Setting", "Assets", "Space-time", "Error", "Rank", "Time stepping", "Error", "Rank", "Gain"],
        rows: rows.map(({ setting, assets, spaceTime, stepping }) => [
          assets === counts[0] ? setting : "",
          assets,
          ...[spaceTime, stepping].flatMap(({ seconds, error, maxRank, converged }) => [
            formatSeconds(seconds),
            formatError(error) + (converged ? "" : ", not converged"),
            maxRank,
          ]),
          formatRatio(stepping.seconds / spaceTime.seconds),
        ]),
      },
    },
  };
}
