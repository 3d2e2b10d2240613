import { fuse, quantize, slice, type TensorTrain, toDense } from "@fullgrid/tt-core";
import type { GroupMark, Spec } from "vega";
import { formatError, quick } from "../harness";
import { crossOf, spotsOf } from "./payoff-train";
import { renderScene } from "./plot";
import { ENOUGH_MSE, putOf } from "./printed";
import { beside, type Findings } from "./section";

const RANKS = [12, 24];
const CROSS_RANK = 48;
const SIDE = 210;
const LEVELS = { payoff: [0.25, 1, 1.75, 2.5, 3.25, 4, 4.75], error: [1e-5, 1e-4, 1e-3, 1e-2] };

interface Panel {
  readonly title: string;
  readonly scale: keyof typeof LEVELS;
  /** The slice, with the first asset slowest. */
  readonly values: Float64Array;
}

/** The worst-of payoff on three assets at two rank caps, against every node of the dense grid. */
export async function worstOf(): Promise<Findings> {
  const bits = quick ? 5 : 8;
  const [spots, size, { strike }] = [spotsOf(3, bits), 2 ** bits, putOf(3, "min")];
  const payoff = (i: number, j: number, k: number): number =>
    Math.max(strike - Math.min(spots[0][i], spots[1][j], spots[2][k]), 0);
  const batch = (nodes: Int32Array, count: number): Float64Array =>
    new Float64Array(count).map((_, point) => payoff(nodes[3 * point], nodes[3 * point + 1], nodes[3 * point + 2]));
  const exactAt = (k: number): Float64Array =>
    new Float64Array(size ** 2).map((_, at) => payoff(at >> bits, at % size, k));
  const squaredErrors = (train: TensorTrain, k: number): Float64Array =>
    toDense(slice(train, 2, k)).map((value, at) => (value - payoff(at >> bits, at % size, k)) ** 2);

  const crossed = crossOf(batch, spots, CROSS_RANK);
  const caps = RANKS.map((rank) => {
    const train = fuse(quantize(crossed, { maxRank: rank }), [bits, bits, bits]);
    let [sum, largest] = [0, 0];
    for (let k = 0; k < size; k++) {
      for (const error of squaredErrors(train, k)) {
        sum += error;
        largest = Math.max(largest, error);
      }
    }
    return { rank, train, meanSquared: sum / size ** 3, largest: Math.sqrt(largest) };
  });
  const panels = caps.flatMap(({ rank, train }): Panel[] => [
    { title: "Payoff", scale: "payoff", values: exactAt(size / 2) },
    { title: `Train of rank ${rank}`, scale: "payoff", values: toDense(slice(train, 2, size / 2)) },
    { title: `Squared error at rank ${rank}`, scale: "error", values: squaredErrors(train, size / 2) },
  ]);
  return {
    data: caps.map(({ rank, meanSquared, largest }) => ({ rank, meanSquared, largest })),
    tables: {
      "worst-of": {
        columns: ["Rank", "Mean squared error", "Largest error"],
        rows: caps.map(({ rank, meanSquared, largest }) => [
          rank,
          beside(formatError(meanSquared), `${formatError(ENOUGH_MSE.min)} suffices`),
          formatError(largest),
        ]),
      },
    },
    files: { "docs/images/paper-worst-of.svg": await renderScene(sceneOf(panels, spots)) },
  };
}

function sceneOf(panels: readonly Panel[], spots: readonly Float64Array[]): Spec {
  const size = spots[0].length;
  const [across, up] = [spots[1], spots[0]].map((axis) => [axis[0], axis[size - 1]]);
  return {
    padding: 12,
    layout: { columns: 3, padding: 24 },
    scales: [
      { name: "x", type: "log", domain: across, range: [0, SIDE] },
      { name: "y", type: "log", domain: up, range: [SIDE, 0] },
      { name: "payoff", type: "ordinal", domain: LEVELS.payoff, range: { scheme: "blues" } },
      { name: "error", type: "ordinal", domain: LEVELS.error, range: { scheme: "oranges" } },
    ],
    legends: [
      { fill: "payoff", title: "Payoff above", symbolType: "square" },
      { fill: "error", title: "Squared error above", symbolType: "square", format: ".0e", formatType: "number" },
    ],
    data: panels.map(({ values, scale }, k) => ({
      name: `contours${k}`,
      values: [{ width: size, height: size, values: [...values] }],
      transform: [
        {
          type: "isocontour",
          thresholds: LEVELS[scale],
          scale: { expr: `[${SIDE / size}, ${-SIDE / size}]` },
          translate: [0, SIDE],
        },
      ],
    })),
    marks: panels.map(groupOf),
  };
}

function groupOf({ title, scale }: Panel, k: number): GroupMark {
  const values = [6, 8, 10, 12, 15, 20];
  return {
    type: "group",
    title: { text: title, frame: "group" },
    encode: { update: { width: { value: SIDE }, height: { value: SIDE }, stroke: { value: "#999" } } },
    axes: [
      { scale: "x", orient: "bottom", title: "Second spot", values, format: "d" },
      { scale: "y", orient: "left", title: "First spot", values, format: "d" },
    ],
    marks: [
      {
        type: "path",
        from: { data: `contours${k}` },
        encode: { enter: { fill: { scale, field: "contour.value" } } },
        transform: [{ type: "geopath", field: "datum.contour" }],
      },
    ],
  };
}
