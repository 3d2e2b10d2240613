import { createRandom, evaluate, maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import { cross } from "@fullgrid/tt-cross";
import {
  formatError,
  formatSeconds,
  measureScript,
  median,
  publish,
  quick,
  stopwatch,
  type Timing,
  timingOf,
} from "../harness";
import { type Problem, PROBLEMS } from "./problems";

const SEEDS = quick ? 1 : 15;
const FRESH_POINTS = 5000;

interface Row {
  readonly problem: string;
  readonly tolerance: number;
  readonly pivoting: string;
  readonly converged: number;
  readonly calls: readonly number[];
  readonly rank: number;
  readonly error: number;
  readonly timing: Timing;
}

/** The relative root mean square error on entries drawn independently of the cross's own samples. */
function freshError({ f, sizes }: Problem, train: TensorTrain): number {
  const random = createRandom(0);
  const points = new Int32Array(FRESH_POINTS * sizes.length).map((_, at) => random() * sizes[at % sizes.length]);
  const truth = Array.from(f(points, FRESH_POINTS));
  return Math.hypot(...evaluate(train, points).map((value, at) => value - truth[at])) / Math.hypot(...truth);
}

function measure(problem: Problem, pivoting: "greedy" | "maxvol"): Row {
  const { name, f, sizes, tolerance } = problem;
  const runs = Array.from({ length: SEEDS }, (_, run) =>
    stopwatch(() => cross(f, sizes, { tolerance, pivoting, seed: run + 1 })),
  );
  const results = runs.map(({ value }) => value);
  return {
    problem: name,
    tolerance,
    pivoting,
    converged: results.filter(({ converged }) => converged).length,
    calls: results.map(({ calls }) => calls),
    rank: Math.max(...results.map(({ train }) => maxRankOf(train))),
    error: Math.max(...results.map(({ train }) => freshError(problem, train))),
    timing: timingOf(runs.map(({ seconds }) => seconds)),
  };
}

function firstCall(): number {
  const { exitCode, stdout, stderr } = measureScript(new URL("first-call.ts", import.meta.url));
  if (exitCode !== 0) throw new Error(stderr);
  return parseFloat(stdout);
}

const rows = PROBLEMS.flatMap((problem) => [measure(problem, "greedy"), measure(problem, "maxvol")]);
const firstSeconds = median(Array.from({ length: quick ? 1 : 3 }, firstCall));
const whole = (count: number): string => count.toLocaleString("en-US");
publish({
  suite: "cross",
  data: { rows, firstSeconds },
  tables: {
    cross: {
      columns: ["Function, grid", "Tolerance", "Pivoting", "Converged", "Calls", "Most calls", "Rank", "Error", "Time"],
      rows: rows.map((row) => [
        row.problem,
        formatError(row.tolerance),
        row.pivoting,
        `${row.converged} of ${SEEDS}`,
        whole(median(row.calls)),
        whole(Math.max(...row.calls)),
        row.rank,
        formatError(row.error),
        formatSeconds(row.timing.median),
      ]),
      note: [
        `Each variable has evenly spaced nodes on [0, 1]. Calls and time are medians over ${SEEDS} seeds, and include the error checks.`,
        `Rank and error are the worst over the seeds; the error is the relative root mean square on ${whole(FRESH_POINTS)} fresh entries.`,
        `As the first call of a new process, compilation included, the first row takes ${formatSeconds(firstSeconds)}.`,
      ].join(" "),
    },
  },
});
