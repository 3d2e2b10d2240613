// Compares with other pricers at matched accuracy. `--cap SECONDS` limits a peer's run; `--prices` leaves out the other suites.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { publish, quick } from "../harness";
import { compareAmerican, compareEuropean, compareTwoAssets } from "./comparisons";
import { detailTable, speedTable } from "./tables";

/** The comparisons that other suites own and publish. */
const OTHER_SUITES = [["paper", "--only", "twelve"], ["kernels"]];

const { values: flags } = parseArgs({
  options: { quick: { type: "boolean" }, prices: { type: "boolean" }, cap: { type: "string" } },
});
const cap = Number(flags.cap ?? (quick ? 0.2 : 10));
if (!(cap > 0)) {
  console.error(`--cap must be a positive number of seconds, not "${flags.cap}".`);
  process.exit(2);
}

const comparisons = [compareAmerican, compareTwoAssets, compareEuropean].flatMap((run) => run(cap));
publish({
  suite: "peers",
  data: { cap, races: comparisons },
  tables: { peers: speedTable(comparisons), "peers-details": detailTable(comparisons) },
});

for (const [suite, ...args] of flags.prices ? [] : OTHER_SUITES) {
  const entry = fileURLToPath(new URL(`../${suite}/main.ts`, import.meta.url));
  const command = [...process.execArgv, entry, ...args, ...(quick ? ["--quick"] : [])];
  if (spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
