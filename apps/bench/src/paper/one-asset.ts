import { gridGreeks, solveSurface, type SolverSpec } from "@fullgrid/bs-pricing";
import { blackScholes } from "@fullgrid/references";
import { type TensorTrain, toDense } from "@fullgrid/tt-core";
import { formatError, formatSeconds, quick, type Table, time } from "../harness";
import { type Errors, GREEKS, ONE_ASSET, type OneAssetRow, SPACE_TIME, TIME_STEPPING } from "./printed";
import { beside, BUDGET, type Findings } from "./section";

type Quantity = "price" | "delta" | "gamma";

interface Measured extends Record<Quantity, Errors> {
  readonly method: SolverSpec["method"];
  readonly scheme: keyof typeof SCHEMES;
  readonly printed: OneAssetRow;
  readonly seconds: number;
  readonly gammaSeconds: number;
}

const SCHEMES = { "backward-euler": "backward Euler", "second-order": "second order" } as const;

/** The call on [K/3, 3K] by both solvers, and its delta and gamma, against the closed form at every node. */
export function oneAsset(): Findings {
  const measureAll = (method: SolverSpec["method"], rows: readonly OneAssetRow[]): Measured[] => {
    measure(method, "second-order", rows[0]); // Warms up the JIT compiler.
    return rows
      .slice(0, quick ? 1 : undefined)
      .flatMap((row) => (["backward-euler", "second-order"] as const).map((scheme) => measure(method, scheme, row)));
  };
  const stepping = measureAll("time-stepping", TIME_STEPPING);
  const spaceTime = measureAll("space-time", SPACE_TIME);
  const steppingGreeks = SPACE_TIME.slice(0, quick ? 1 : undefined).map((row) =>
    measure("time-stepping", "second-order", row),
  );
  const greeks = [...spaceTime.filter(({ scheme }) => scheme === "second-order"), ...steppingGreeks];
  return {
    data: { stepping, spaceTime, steppingGreeks },
    tables: {
      "one-asset-time-stepping": priceTable(stepping),
      "one-asset-space-time": priceTable(spaceTime),
      "one-asset-greeks": greeksTable(greeks),
    },
  };
}

function measure(method: SolverSpec["method"], scheme: Measured["scheme"], printed: OneAssetRow): Measured {
  const { type, strike, rate, vol, maturity } = ONE_ASSET;
  // The paper's nodes lie strictly inside [K/3, 3K]. A domain's ends are nodes, so it stops one spacing short.
  const factor = 3 ** (1 - 2 / (2 ** printed.bits + 1));
  const domain = [[strike / factor, strike * factor]] as const;
  const surface = solveSurface({
    market: { spots: [strike], vols: [vol], rate },
    contract: { payoff: "basket", type, strike, maturity },
    solver: { method, scheme, domain, boundary: "paper", bits: printed.bits, timeSteps: printed.steps, budget: BUDGET },
  });
  const { grid, value, delta, gamma } = gridGreeks(surface);
  const errorsOf = (quantity: Quantity, train: TensorTrain): Errors => {
    const errors = toDense(train).map((ours, node) => {
      const spot = grid.origin[0] * Math.exp(node * grid.logSteps[0][0]);
      return Math.abs(ours - blackScholes({ ...ONE_ASSET, spot })[quantity]);
    });
    return { mean: errors.reduce((sum, error) => sum + error) / errors.length, max: Math.max(...errors) };
  };
  return {
    method,
    scheme,
    printed,
    price: errorsOf("price", value()),
    delta: errorsOf("delta", delta(0)),
    gamma: errorsOf("gamma", gamma(0, 0)),
    seconds: surface.result.seconds,
    gammaSeconds: time(() => gamma(0, 0)).median,
  };
}

function priceTable(rows: readonly Measured[]): Table {
  return {
    columns: ["Bits", "Steps", "Scheme", "Mean error", "Largest error", "Time"],
    rows: rows.map(({ printed, scheme, price, seconds }) => [
      printed.bits,
      printed.steps,
      SCHEMES[scheme],
      ...errorCells(price, printed.price),
      beside(formatSeconds(seconds), formatSeconds(printed.seconds)),
    ]),
  };
}

function greeksTable(rows: readonly Measured[]): Table {
  return {
    columns: ["Method", "Bits", "Delta, mean", "Delta, largest", "Gamma, mean", "Gamma, largest", "Time for gamma"],
    rows: rows.map(({ method, printed, delta, gamma, gammaSeconds }) => {
      const theirs = GREEKS[SPACE_TIME.indexOf(printed)];
      return [
        `\`${method}\``,
        printed.bits,
        ...errorCells(delta, theirs.delta),
        ...errorCells(gamma, theirs.gamma),
        beside(formatSeconds(gammaSeconds), formatSeconds(theirs.seconds)),
      ];
    }),
  };
}

/** An error above the paper's is bold. */
function errorCells(ours: Errors, theirs: Errors): string[] {
  return (["mean", "max"] as const).map((part) => {
    const text = formatError(ours[part]);
    return beside(Number(text) > theirs[part] ? `**${text}**` : text, formatError(theirs[part]));
  });
}
