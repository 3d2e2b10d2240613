// How time and memory grow with assets, tolerance, dates and bits. Each point is one whole run of the built command.
import type { PriceResult } from "@fullgrid/bs-pricing";
import { referencePrice } from "@fullgrid/references";
import {
  formatError,
  formatMegabytes,
  formatSeconds,
  measureNode,
  median,
  publish,
  quick,
  type Table,
} from "../harness";
import { measureCommand } from "../harness/command";
import { put, STUDIES, type Point } from "./series";

const BUDGET = 20;
const START_UPS = quick ? 1 : 11;

interface Measurement extends Pick<PriceResult, "price" | "errorEstimate" | "converged" | "maxRank" | "seconds"> {
  readonly series: string;
  readonly label: string;
  readonly peakMegabytes: number | null;
  readonly reference?: { readonly price: number; readonly uncertainty: number };
}

function measure(series: string, { label, market, contract, solver }: Point): Measurement {
  const input = JSON.stringify({ market, contract, solver: { ...solver, budget: BUDGET } });
  const { stdout, peakMegabytes } = measureCommand(["price", "-", "--json"], { input });
  const { price, errorEstimate, converged, maxRank, seconds } = JSON.parse(stdout) as PriceResult;
  // With early exercise on many assets or dates, references take long and are far looser than the price.
  const checkable =
    contract.exercise === undefined || market.spots.length <= 2 || (contract.exerciseTimes?.length ?? Infinity) <= 12;
  const tolerance = Math.min(1e-5, Number(solver.tolerance ?? 1) / 4);
  const reference = checkable ? referencePrice(market, contract, { tolerance, effort: quick ? 0.02 : 0.3 }) : undefined;
  return { series, label, price, errorEstimate, converged, maxRank, seconds, peakMegabytes, reference };
}

function errorOf({ price, reference }: Measurement): string {
  if (!reference) return "–";
  const difference = Math.abs(price - reference.price);
  return difference > 2 * reference.uncertainty
    ? formatError(difference / price)
    : `under ${formatError((difference + reference.uncertainty) / price)}`;
}

function tableOf(setting: string, measurements: readonly Measurement[]): Table {
  return {
    columns: ["Contract", setting, "Time", "Peak memory", "Rank", "Estimate", "Error"],
    rows: measurements.map((each, row) => [
      each.series === measurements[row - 1]?.series ? "" : each.series,
      each.label,
      formatSeconds(each.seconds),
      formatMegabytes(each.peakMegabytes),
      each.maxRank,
      (each.errorEstimate === null ? "–" : formatError(each.errorEstimate / each.price)) +
        (each.converged ? "" : ", not converged"),
      errorOf(each),
    ]),
  };
}

function measureStartUp(): { seconds: number; bareSeconds: number; peakMegabytes: number | null } {
  const input = JSON.stringify(put(1, "basket"));
  const pairs = Array.from({ length: START_UPS }, () => [
    measureCommand(["price", "-"], { input }),
    measureNode(["--eval", ""]),
  ]);
  const [seconds, bareSeconds] = [0, 1].map((which) => median(pairs.map((pair) => pair[which].seconds)));
  return { seconds, bareSeconds, peakMegabytes: pairs[0][0].peakMegabytes };
}

const startUp = measureStartUp();
const studies = STUDIES.map(({ block, setting, series }) => ({
  block,
  setting,
  measurements: series.flatMap(({ name, points }) => points.map((point) => measure(name, point))),
}));

publish({
  suite: "scaling",
  data: { budget: BUDGET, startUp, studies },
  tables: {
    "scaling-start-up":
      `\`fullgrid price\` on a one-asset European put takes ${formatSeconds(startUp.seconds)} and ` +
      `${formatMegabytes(startUp.peakMegabytes)} as a whole process, of which Node alone takes ` +
      `${formatSeconds(startUp.bareSeconds)} (medians of ${START_UPS}).`,
    ...Object.fromEntries(studies.map(({ block, setting, measurements }) => [block, tableOf(setting, measurements)])),
  },
});
