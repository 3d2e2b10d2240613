// Prices seeded random contracts and compares each with an independent reference. docs/accuracy.md lists the flags.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { formatError, publish, quick } from "../harness";
import { demandPricer } from "../note-pricer/build";
import { drawContracts, hasNoteTolerance, inRealMarket, isFlat, isNote, type Draw } from "./draw";
import { keyOf, readReferences, saveReference } from "./saved-references";
import { runJobs } from "./pool";
import {
  describeTrial,
  faultTable,
  isFault,
  meetsNoteTarget,
  meetsTarget,
  NOTE_TARGET,
  tableBy,
  tallyOf,
} from "./report";
import { isSharp, trialOf, type Trial } from "./trial";

const { values: flags } = parseArgs({
  options: {
    quick: { type: "boolean" },
    only: { type: "string" },
    markets: { type: "boolean" },
    numbers: { type: "string" },
    assets: { type: "string" },
    every: { type: "string" },
    tolerance: { type: "string" },
    seed: { type: "string" },
    sharp: { type: "boolean" },
    cached: { type: "boolean" },
    recompute: { type: "boolean" },
    effort: { type: "string", default: "1" },
    budget: { type: "string", default: "60" },
    jobs: { type: "string", default: String(availableParallelism()) },
    verbose: { type: "boolean" },
    specs: { type: "boolean" },
    "references-only": { type: "boolean" },
  },
});

function positive(name: string, text: string): number {
  if (Number(text) > 0) return Number(text);
  console.error(`--${name} must be a positive number, not "${text}".`);
  return process.exit(2);
}

/** Whether a number is in a range such as `3-5`, or `4`. */
function rangeOf(name: string, text = "1-Infinity"): (value: number) => boolean {
  const [least, most = least] = text.split("-").map((end) => positive(name, end));
  return (value) => value >= least && value <= most;
}

const [effort, budget, jobs] = (["effort", "budget", "jobs"] as const).map((name) => positive(name, flags[name]));
const tolerances = (flags.tolerance ?? "1e-3,1e-4").split(",").map((text) => positive("tolerance", text));
const every = positive("every", flags.every ?? (quick ? "40" : "1"));
const [hasAssets, hasNumber] = [rangeOf("assets", flags.assets), rangeOf("numbers", flags.numbers)];
const filters = [
  flags.only,
  flags.numbers,
  flags.assets,
  flags.every,
  flags.tolerance,
  flags.seed,
  flags.sharp,
  flags.cached,
];

const sweep = drawContracts(positive("seed", flags.seed ?? "1"));
const references = readReferences();
const draws = sweep
  .filter(({ id }) => new RegExp(flags.only ?? "").test(id))
  .filter((draw) => inRealMarket(draw) === (flags.markets ?? false))
  .filter(({ id, spec }) => hasAssets(spec.market.spots.length) && hasNumber(Number(id.split("-").at(-1))))
  .filter((draw, index) => index % every === 0 && (!flags.cached || references.has(keyOf(draw))));

if (flags.specs) {
  const text = draws.map(({ spec }) => `${JSON.stringify(spec)}\n`).join("");
  // A pipe is written in the background, and would be cut short.
  await new Promise((resolve) => process.stdout.write(text, resolve));
  process.exit(0);
}

const missing = draws.filter((draw) => flags.recompute || !references.has(keyOf(draw)));
if (missing.some((draw) => isNote(draw) || isFlat(draw))) demandPricer();
if (missing.length > 0) console.error(`Computing ${missing.length} references...`);
await runJobs(
  missing.map((draw) => ({ draw, effort })),
  jobs,
  (_, found) => {
    references.set(found.key, found);
    if (flags.seed === undefined && !quick) saveReference(found, sweep);
  },
);
if (flags["references-only"]) process.exit(0);

// The notes' references are too loose to judge the tighter default tolerance.
const isWanted = (draw: Draw, tolerance: number): boolean =>
  flags.tolerance !== undefined || !hasNoteTolerance(draw) || tolerance === NOTE_TARGET.tolerance;
const runs = tolerances
  .flatMap((tolerance) =>
    draws.flatMap((draw) => {
      const reference = references.get(keyOf(draw));
      return reference && isWanted(draw, tolerance) ? [{ draw, tolerance, budget, reference }] : [];
    }),
  )
  .filter(({ draw, tolerance, reference }) => !flags.sharp || isSharp(draw, tolerance, reference));
if (runs.length === 0) {
  console.error("No contract passes these filters.");
  process.exit(2);
}

const trials: Trial[] = [];
await runJobs(runs, jobs, (run, outcome) => {
  const trial = trialOf(run.draw, run.tolerance, run.reference, outcome);
  trials[runs.indexOf(run)] = trial;
  if (flags.verbose || isFault(trial)) console.log(describeTrial(trial));
});

const total = tallyOf(trials);
const loose = trials.filter(({ sharp }) => !sharp);
const percentOf = (part: number, whole: number): string => `${((100 * part) / Math.max(1, whole)).toFixed(1)}%`;
const looseConverged = loose.filter(({ outcome }) => outcome.converged).length;
const assetsOf = ({ draw }: Trial): number => draw.spec.market.spots.length;
const bandOf = (assets: number): string => (assets <= 3 ? String(assets) : assets <= 5 ? "4–5" : "6–10");
const byTolerance = tableBy(trials, "Tolerance", ({ tolerance }) => formatError(tolerance));
const suite = flags.markets ? "accuracy-markets" : "accuracy";
publish({
  suite,
  page: "docs/accuracy.md",
  partial: filters.some((filter) => filter !== undefined),
  data: {
    budget,
    total,
    faults: trials.filter(isFault).map(({ draw, tolerance, error }) => ({ id: draw.id, tolerance, error })),
  },
  tables: {
    [suite]: {
      columns: byTolerance.columns,
      rows: [...byTolerance.rows, ...tableBy(trials, "", () => "All").rows],
      note:
        `**${loose.length} of the ${total.runs} runs (${percentOf(loose.length, total.runs)}) had no sharp reference**, ` +
        `including ${looseConverged} of the ${total.converged} that converged (${percentOf(looseConverged, total.converged)}).\n\n` +
        `${draws.length} contracts, with \`solver.budget\` at ${budget} s, ${jobs} at a time. ` +
        `Converged runs that were outside the reference's bounds by more than their \`errorEstimate\`: ${total.understated}.`,
    },
    [`${suite}-kinds`]: tableBy(trials, "Kind", ({ draw }) => draw.kind),
    [`${suite}-assets`]: tableBy(
      trials.toSorted((a, b) => assetsOf(a) - assetsOf(b)),
      "Assets",
      (trial) => bandOf(assetsOf(trial)),
    ),
    [`${suite}-faults`]: faultTable(trials),
  },
});
if (!meetsTarget(total)) {
  console.error(
    "\nThese runs fall short of: 95% converge; of those 99% are within tolerance and none beyond 3 times it.",
  );
  process.exitCode = 1;
}
if (!meetsNoteTarget(trials)) {
  console.error("\nThe notes fall short of: 98% converge at 1e-3, and none of those is outside its tolerance.");
  process.exitCode = 1;
}
