import { priceOption } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import { formatError, quick } from "../harness";
import { boxOf, marketOf, putOf } from "./printed";
import { BUDGET, type Findings } from "./section";

const BOUNDARIES = ["paper", "neumann", "accurate"] as const;
const PAYOFFS = { basket: "Basket", min: "Worst-of" };

/** The error of each boundary condition on boxes of several widths, on three assets. */
export function boundaries(): Findings {
  const market = marketOf(3);
  const rows = (["basket", "min"] as const).flatMap((payoff) => {
    const contract = putOf(3, payoff);
    const reference = referencePrice(market, contract, { tolerance: 3e-5 }).price;
    return (quick ? [3] : [2, 3, 4]).map((deviations) => {
      const solver = { method: "time-stepping", bits: quick ? 4 : 6, timeSteps: 8, budget: BUDGET } as const;
      const errors = BOUNDARIES.map((boundary) => {
        const domain = boxOf(market, deviations);
        return priceOption({ market, contract, solver: { ...solver, boundary, domain } }).price / reference - 1;
      });
      return { payoff, deviations, errors };
    });
  });
  return {
    data: { boundaries: BOUNDARIES, rows },
    tables: {
      faces: {
        columns: ["Put", "Box", ...BOUNDARIES.map((boundary) => `\`${boundary}\``)],
        rows: rows.map(({ payoff, deviations, errors }) => [
          PAYOFFS[payoff],
          `±${deviations}σ`,
          ...errors.map((error) => formatError(Math.abs(error))),
        ]),
      },
    },
  };
}
