import { priceOption } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import type { TopLevelSpec } from "vega-lite";
import { formatError, formatSeconds, quick, stopwatch, type Table } from "../harness";
import { densePut } from "./dense";
import { renderChart } from "./plot";
import { marketOf, putOf } from "./printed";
import { BUDGET, type Findings } from "./section";

const STEPS = 16;
/** The next grids in either series have 2²⁴ and 2²⁸ nodes. */
const MOST_DENSE_BITS = 21;
const METHODS = ["time-stepping", "space-time", "dense"] as const;

interface Grid {
  readonly assets: number;
  readonly bits: number;
}

interface Point extends Grid {
  readonly method: (typeof METHODS)[number];
  readonly seconds: number;
  readonly error: number;
}

/** The European basket put as the grid is refined and as assets are added, with the same steps for every method. */
export async function cost(): Promise<Findings> {
  const byBits = (quick ? [4, 5] : [5, 6, 7, 8, 9, 10]).map((bits) => ({ assets: 3, bits }));
  const byAssets = (quick ? [1, 2] : [1, 2, 3, 4, 5]).map((assets) => ({ assets, bits: 7 }));
  const grids = [...byBits, ...byAssets.filter((grid) => !byBits.some((other) => isOn(other, grid)))];
  measure({ assets: 3, bits: 5 }); // Warms up the JIT compiler.
  const points = grids.flatMap(measure);
  const panel = (series: Grid[], field: keyof Grid, title: string): TopLevelSpec & { mark: unknown } => ({
    title,
    width: 320,
    height: 240,
    data: { values: points.filter((point) => series.some((grid) => isOn(point, grid))) },
    mark: { type: "line", point: true },
    encoding: {
      x: { field, type: "ordinal", axis: { labelAngle: 0 }, title: field === "bits" ? "Bits per asset" : "Assets" },
      y: { field: "seconds", type: "quantitative", scale: { type: "log" }, title: "Seconds", axis: { tickCount: 5 } },
      color: { field: "method", type: "nominal", sort: [...METHODS], title: null },
    },
  });
  const chart = { hconcat: [panel(byBits, "bits", "3 assets"), panel(byAssets, "assets", "7 bits per asset")] };
  return {
    data: { steps: STEPS, points },
    tables: { cost: tableOf(grids, points) },
    files: { "docs/images/paper-cost.svg": await renderChart(chart as TopLevelSpec) },
  };
}

function isOn(point: Grid, { assets, bits }: Grid): boolean {
  return point.assets === assets && point.bits === bits;
}

function measure({ assets, bits }: Grid): Point[] {
  const [market, contract] = [marketOf(assets), putOf(assets)];
  const reference = referencePrice(market, contract, { tolerance: 3e-5 }).price;
  return METHODS.filter((method) => method !== "dense" || assets * bits <= MOST_DENSE_BITS).map((method) => {
    const { value, seconds } = stopwatch(() =>
      method === "dense"
        ? densePut(market, contract.strike, bits, STEPS)
        : priceOption({ market, contract, solver: { method, bits, timeSteps: STEPS, budget: BUDGET } }).price,
    );
    return { assets, bits, method, seconds, error: Math.abs(value / reference - 1) };
  });
}

function tableOf(grids: readonly Grid[], points: readonly Point[]): Table {
  return {
    columns: ["Assets", "Bits", "Nodes", "Time stepping", "Error", "Space-time", "Error", "Dense", "Error"],
    rows: grids
      .toSorted((a, b) => a.assets - b.assets || a.bits - b.bits)
      .map((grid) => [
        grid.assets,
        grid.bits,
        `2^${grid.assets * grid.bits}`,
        ...METHODS.flatMap((method) => {
          const point = points.find((each) => each.method === method && isOn(each, grid));
          return point ? [formatSeconds(point.seconds), formatError(point.error)] : ["–", "–"];
        }),
      ]),
  };
}
