import { formatError, formatSeconds, median, type Table } from "../harness";
import { inRealMarket, isNote } from "./draw";
import { isMiss, type Trial } from "./trial";

/** The fraction of runs that converge, the fraction of judged runs within tolerance, and the worst error in tolerances. */
const TARGET = { converged: 0.95, within: 0.99, worst: 3 };

/** Notes have a stricter target at this tolerance: this fraction converge, and none of those is a miss. */
export const NOTE_TARGET = { tolerance: 1e-3, converged: 0.98 };

export interface Tally {
  readonly runs: number;
  readonly converged: number;
  /** Converged runs with a sharp reference, and those that a loose one proves wrong. */
  readonly judged: number;
  readonly within: number;
  /** The largest error of a converged run, in tolerances. */
  readonly worst: number;
  /** Converged runs whose error estimate is provably too small. */
  readonly understated: number;
  readonly medianSeconds: number;
  readonly slowestSeconds: number;
}

export function tallyOf(trials: readonly Trial[]): Tally {
  const converged = trials.filter(({ outcome }) => outcome.converged);
  const judged = converged.filter((trial) => trial.sharp || isMiss(trial));
  const seconds = trials.map(({ outcome }) => outcome.seconds);
  return {
    runs: trials.length,
    converged: converged.length,
    judged: judged.length,
    within: judged.filter((trial) => !isMiss(trial)).length,
    worst: Math.max(0, ...judged.map(({ error }) => error)),
    understated: converged.filter(({ understated }) => understated).length,
    medianSeconds: median(seconds),
    slowestSeconds: Math.max(...seconds),
  };
}

export function meetsTarget({ runs, converged, judged, within, worst }: Tally): boolean {
  return converged >= TARGET.converged * runs && within >= TARGET.within * judged && worst <= TARGET.worst;
}

export function meetsNoteTarget(trials: readonly Trial[]): boolean {
  const notes = trials.filter(({ draw, tolerance }) => isNote(draw) && tolerance === NOTE_TARGET.tolerance);
  return tallyOf(notes).converged >= NOTE_TARGET.converged * notes.length && !notes.some(isMiss);
}

/** Rounded down, so that a percentage is never overstated. */
function formatCount(part: number, whole: number): string {
  return whole === 0 ? "–" : `${part} (${Math.floor((1000 * part) / whole) / 10}%)`;
}

/** One row for each value of `label`, in order of appearance. */
export function tableBy(trials: readonly Trial[], title: string, label: (trial: Trial) => string): Table {
  return {
    columns: [title, "Runs", "Converged", "Judged", "Within tolerance", "Worst error", "Median time", "Slowest"],
    rows: [...new Set(trials.map(label))].map((name) => {
      const tally = tallyOf(trials.filter((trial) => label(trial) === name));
      return [
        name,
        tally.runs,
        formatCount(tally.converged, tally.runs),
        tally.judged,
        formatCount(tally.within, tally.judged),
        tally.judged === 0 ? "–" : tally.worst.toFixed(2),
        formatSeconds(tally.medianSeconds),
        formatSeconds(tally.slowestSeconds),
      ];
    }),
  };
}

export function isFault(trial: Trial): boolean {
  return isMiss(trial) || !trial.outcome.converged;
}

function contractOf({ draw: { spec } }: Trial): string {
  const { market, contract } = spec;
  const payoff = typeof contract.payoff === "object" ? contract.payoff.name : contract.payoff;
  const style = "exercise" in contract ? contract.exercise : "underlying" in contract && contract.underlying;
  const words = [style, payoff, "type" in contract && contract.type];
  return `${words.filter(Boolean).join(" ")} on ${market.spots.length}`;
}

function findingOf(trial: Trial): string {
  const { outcome, error, sharp } = trial;
  if (outcome.failure !== undefined) return outcome.failure.split(":")[0];
  const size = sharp || error > 0 ? `error ${sharp ? "" : "at least "}${error.toFixed(2)}` : "error unknown";
  return `${isMiss(trial) ? "MISS" : outcome.converged ? "converged" : "not converged"}, ${size}`;
}

/** One line, and for a fault also its cause and its spec. */
export function describeTrial(trial: Trial): string {
  const { draw, tolerance, reference, outcome } = trial;
  const head = `${draw.id} at ${formatError(tolerance)}, ${contractOf(trial)}: ${findingOf(trial)}`;
  // Vol tables, dividends and daily dates would fill the screen.
  const spec =
    isNote(draw) || inRealMarket(draw)
      ? `\n  For its spec: ${inRealMarket(draw) ? "--markets " : ""}--only '^${draw.id}$' --specs`
      : `\n  ${JSON.stringify({ ...draw.spec, solver: { tolerance } })}`;
  if (outcome.failure !== undefined) return `${head}\n  ${outcome.failure}${spec}`;
  const show = (price: number | null): string => (price ?? Infinity).toPrecision(8);
  const line =
    `${head}; ${show(outcome.price)} ± ${formatError(outcome.errorEstimate ?? NaN)} against ` +
    `${show(reference.lower)} to ${show(reference.upper)}; rank ${outcome.maxRank}, ${formatSeconds(outcome.seconds)}`;
  if (!isFault(trial)) return line;
  return `${line}\n  ${[`${outcome.method} against ${reference.method}`, ...outcome.warnings].join("\n  ")}${spec}`;
}

export function faultTable(trials: readonly Trial[]): Table | string {
  const rows = trials
    .filter(isFault)
    .map((trial) => [trial.draw.id, contractOf(trial), formatError(trial.tolerance), findingOf(trial)]);
  return rows.length === 0 ? "There were none." : { columns: ["Id", "Contract", "Tolerance", "Finding"], rows };
}
