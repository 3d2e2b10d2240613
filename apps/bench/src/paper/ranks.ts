import { createRandom, evaluate, fuse, quantize } from "@fullgrid/tt-core";
import type { TopLevelSpec } from "vega-lite";
import { formatError, quick } from "../harness";
import { crossOf, spotsOf } from "./payoff-train";
import { renderChart } from "./plot";
import { ENOUGH_MSE, marketOf, putOf } from "./printed";
import type { Findings } from "./section";

const SAMPLES = 2 ** 15;
const RANKS = [2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24];
const CROSS_RANK = 28;
const TABULATED = [6, 10, 16, 24];

interface Curve {
  readonly assets: number;
  readonly bits: number;
  /** The mean squared error at each of the ranks. */
  readonly errors: readonly number[];
}

/** The error of the basket put's first right-hand side against the cap on its ranks. */
export async function ranks(): Promise<Findings> {
  const curves = [3, 4].flatMap((assets) => (quick ? [4] : [7, 8, 9]).map((bits) => curveOf(assets, bits)));
  return {
    data: { ranks: RANKS, curves },
    tables: {
      ranks: {
        columns: ["Assets", "Bits", ...TABULATED.map((rank) => `Rank ${rank}`), "First rank under 1e-3"],
        rows: curves.map(({ assets, bits, errors }) => [
          assets,
          bits,
          ...TABULATED.map((rank) => formatError(errors[RANKS.indexOf(rank)])),
          RANKS.find((_, k) => errors[k] < ENOUGH_MSE.basket) ?? "–",
        ]),
      },
    },
    files: { "docs/images/paper-ranks.svg": await renderChart(chartOf(curves)) },
  };
}

function curveOf(assets: number, bits: number): Curve {
  const spots = spotsOf(assets, bits);
  const values = rightHandSide(spots);
  const train = crossOf(values, spots, CROSS_RANK);
  const random = createRandom(2);
  const nodes = Int32Array.from({ length: SAMPLES * assets }, () => Math.floor(random() * 2 ** bits));
  const exact = values(nodes, SAMPLES);
  const errors = RANKS.map((maxRank) => {
    const capped = fuse(quantize(train, { maxRank }), new Array<number>(assets).fill(bits));
    return evaluate(capped, nodes).reduce((sum, value, k) => sum + (value - exact[k]) ** 2, 0) / SAMPLES;
  });
  return { assets, bits, errors };
}

/** The payoff, with the paper's boundary values one step before maturity: a lowest node is worthless, a highest pays nothing. */
function rightHandSide(spots: readonly Float64Array[]): (nodes: Int32Array, count: number) => Float64Array {
  const [assets, size] = [spots.length, spots[0].length];
  const { strike, maturity } = putOf(assets);
  const discounted = strike * Math.exp((-marketOf(assets).rate * maturity) / size);
  return (nodes, count) => {
    const values = new Float64Array(count);
    for (let point = 0; point < count; point++) {
      let [basket, level] = [0, strike];
      for (let asset = 0; asset < assets; asset++) {
        const node = nodes[point * assets + asset];
        if (node === 0) level = discounted;
        else basket += node === size - 1 ? Infinity : spots[asset][node];
      }
      values[point] = Math.max(level - basket, 0);
    }
    return values;
  };
}

function chartOf(curves: readonly Curve[]): TopLevelSpec {
  const values = curves.flatMap(({ assets, bits, errors }) =>
    errors.map((error, k) => ({ assets: `${assets} assets`, bits, rank: RANKS[k], error })),
  );
  const scale = { type: "log" } as const;
  return {
    data: { values },
    facet: { column: { field: "assets", title: null } },
    spec: {
      width: 320,
      height: 240,
      layer: [
        {
          mark: { type: "line", point: true },
          encoding: {
            x: { field: "rank", type: "quantitative", title: "Rank cap", scale: { domain: [0, 24], nice: false } },
            y: {
              field: "error",
              type: "quantitative",
              scale,
              title: "Mean squared error",
              axis: { format: ".0e", tickCount: 6 },
            },
            color: { field: "bits", type: "nominal", title: "Bits" },
          },
        },
        {
          mark: { type: "rule", strokeDash: [4, 4], color: "gray" },
          encoding: { y: { datum: ENOUGH_MSE.basket, type: "quantitative" } },
        },
      ],
    },
  };
}
