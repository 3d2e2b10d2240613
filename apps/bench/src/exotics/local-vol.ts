import { priceOption, type PriceResult } from "@fullgrid/bs-pricing";
import { cevPrice, monteCarlo, type LocalVolatility, type Market, type OptionTerms } from "@fullgrid/references";
import { formatError, formatSeconds, quick, stopwatch, type Table } from "../harness";

export interface LocalVolCheck {
  readonly name: string;
  readonly tolerance: number;
  readonly result: Pick<PriceResult, "price" | "errorEstimate" | "converged" | "seconds">;
  readonly reference: { readonly price: number; readonly uncertainty: number; readonly method: string };
  readonly referenceSeconds: number;
}

const PUT = { type: "put", strike: 100, maturity: 1 } as const;
const RATE = 0.03;

/** A skew that flattens over the year. */
function skewed(vol: number): LocalVolatility {
  const rows = [
    [1.6, 1.27, 1, 0.88, 0.85],
    [1.45, 1.22, 1.04, 0.94, 0.9],
  ];
  return {
    times: [0, 1],
    spots: [60, 80, 100, 120, 150],
    values: rows.map((row) => row.map((factor) => factor * vol)),
  };
}

function check(
  name: string,
  spec: { market: Market; contract: OptionTerms },
  tolerance: number,
  independent: () => LocalVolCheck["reference"],
): LocalVolCheck {
  const { price, errorEstimate, converged, seconds } = priceOption({
    ...spec,
    solver: { tolerance, budget: quick ? 2 : 60 },
  });
  const { value: reference, seconds: referenceSeconds } = stopwatch(independent);
  return { name, tolerance, result: { price, errorEstimate, converged, seconds }, reference, referenceSeconds };
}

function againstCev(): LocalVolCheck {
  const [vol, elasticity] = [0.3, 0.5];
  // Nodes 1% apart keep the table's own interpolation error near 1e-5.
  const spots = Array.from({ length: 601 }, (_, k) => 100 * Math.exp((k - 400) / 100));
  const table = { times: [0], spots, values: [spots.map((spot) => vol * (spot / 100) ** (elasticity - 1))] };
  const spec = { market: { spots: [100], vols: [table], rate: RATE }, contract: { payoff: "basket", ...PUT } as const };
  return check("Put on one asset, CEV elasticity 0.5", spec, 1e-4, () => ({
    price: cevPrice({ ...PUT, spot: 100, vol, rate: RATE, elasticity }),
    uncertainty: 0,
    method: "CEV formula",
  }));
}

function againstMonteCarlo(name: string, contract: OptionTerms): LocalVolCheck {
  const market = { spots: [100, 100, 100], vols: [0.25, 0.2, 0.3].map(skewed), rate: RATE, correlation: 0.5 };
  const tolerance = quick ? 2e-2 : 2e-3;
  return check(name, { market, contract }, tolerance, () => monteCarlo(market, contract, { tolerance: tolerance / 4 }));
}

export function checkLocalVol(): LocalVolCheck[] {
  return [
    againstCev(),
    againstMonteCarlo("Basket put on 3, each with a skew", {
      payoff: "basket",
      ...PUT,
      weights: [1 / 3, 1 / 3, 1 / 3],
    }),
    againstMonteCarlo("Worst-of put on 3, each with a skew", { payoff: "min", ...PUT }),
  ];
}

export function localVolTable(checks: readonly LocalVolCheck[]): Table {
  return {
    columns: ["Contract", "Tolerance", "Time", "Difference", "Reference", "Its uncertainty", "Its time"],
    rows: checks.map(({ name, tolerance, result, reference, referenceSeconds }) => [
      name,
      formatError(tolerance),
      `${formatSeconds(result.seconds)}${result.converged ? "" : ", not converged"}`,
      formatError(Math.abs(result.price / reference.price - 1)),
      reference.method,
      formatError(reference.uncertainty / reference.price),
      formatSeconds(referenceSeconds),
    ]),
  };
}
