// Streams scenarios through the built command, from CSV to CSV.
import { createRandom } from "@fullgrid/tt-core";
import { appendFileSync, closeSync, openSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { formatMegabytes, formatSeconds, publish, quick, repositoryPath } from "../harness";
import { inScratchFolder, measureCommand } from "../harness/command";

const SPEC = "examples/american-basket-5.yaml";
const BLOCK = 10_000;
const MILLION = quick ? BLOCK : 1_000_000;

const RUNS = [
  { rows: MILLION, greeks: false, saved: true },
  { rows: 10 * MILLION, greeks: false, saved: false },
  { rows: MILLION / 10, greeks: true, saved: true },
];

interface Info {
  readonly spec: { readonly market: { readonly names: readonly string[] } };
  readonly region: { readonly lower: readonly number[]; readonly upper: readonly number[] };
  readonly ranks: readonly (readonly number[])[];
}

/** Spots with four decimals, uniform over the region but for a margin that keeps rounding inside it. */
function writeScenarios(path: string, rows: number, { spec, region: { lower, upper } }: Info): void {
  const random = createRandom(5);
  const spot = (asset: number): number => lower[asset] + (0.001 + 0.998 * random()) * (upper[asset] - lower[asset]);
  const row = (): string => `${lower.map((_, asset) => Math.round(1e4 * spot(asset)) / 1e4).join(",")}\n`;
  writeFileSync(path, `${spec.market.names.join(",")}\n`);
  for (let done = 0; done < rows; done += BLOCK) {
    appendFileSync(path, Array.from({ length: Math.min(BLOCK, rows - done) }, row).join(""));
  }
}

const data = inScratchFolder((pathOf) => {
  const [surface, scenarios] = [pathOf("surface.fgs"), pathOf("scenarios.csv")];
  const solve = measureCommand(["solve", repositoryPath(SPEC), "--out", surface]);
  const info = JSON.parse(measureCommand(["info", surface, "--json"]).stdout) as Info;
  const runs = RUNS.map(({ rows, greeks, saved }) => {
    writeScenarios(scenarios, rows, info);
    const stdout = openSync(saved ? pathOf("prices.csv") : devNull, "w");
    const args = ["query", surface, "--scenarios", scenarios, ...(greeks ? ["--greeks"] : [])];
    const { seconds, peakMegabytes } = measureCommand(args, { stdout });
    closeSync(stdout);
    return { rows, greeks, saved, seconds, peakMegabytes };
  });
  return { solveSeconds: solve.seconds, rank: Math.max(...info.ranks.flat()), runs };
});

publish({
  suite: "scenarios",
  data,
  tables: {
    scenarios: {
      columns: ["Rows", "Results", "Written to", "Time", "Peak memory"],
      rows: data.runs.map(({ rows, greeks, saved, seconds, peakMegabytes }) => [
        rows.toLocaleString("en-US"),
        greeks ? "price, deltas, gammas, theta" : "price",
        saved ? "a file" : "the null device",
        formatSeconds(seconds),
        formatMegabytes(peakMegabytes),
      ]),
      note:
        `Each row is one whole \`query --scenarios\` process, including CSV input and output. The surface comes from \`${SPEC}\`: ` +
        `rank ${data.rank}, solved in ${formatSeconds(data.solveSeconds)}.`,
    },
  },
});
