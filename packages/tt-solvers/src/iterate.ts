import { maxRankOf, round, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import { localResidual } from "./local/solve-local";
import { length } from "./local/vectors";
import { residualMeter } from "./right-hand-side";
import { type Frame, localSystem, openFrame, solutionOf, turn } from "./sweep/frame";
import type { Movement, Sweep } from "./sweep/sweeps";
import type { SolveOptions, SolveResult, StopReason, SweepReport, Term } from "./types";

/** A solver's options with every default filled in. */
export interface Plan extends Required<Omit<SolveOptions, "seed">> {
  readonly sweep: Sweep;
  readonly sketch?: TensorTrain;
  /** Takes over if `sweep` has solved every local system and the whole is still far off. */
  readonly fallback?: Pick<Plan, "sweep" | "sketch">;
}

interface Candidate {
  readonly solution: TensorTrain;
  readonly residual: number | null;
}

/** Sweeps without a tenth of progress, after which a solver gives up. */
const PATIENCE = 5;
/** Local figures are from before a sweep's solves, so this much above the aim is worth a true residual. */
const NEAR = 3;
/** A true residual this far above the aim, with every local system solved, is more than truncation explains. */
const STUCK = 30;

/** Sweeps to and fro. Local figures only say when to look at the true residual, and that alone says `converged`. */
export function iterate(operator: TrainOperator, terms: readonly Term[], plan: Plan): SolveResult {
  const { tolerance, maxRank, truncation, onCore } = plan;
  const judge = judgeOf(operator, terms, plan);
  let frame = openFrame(operator, terms, plan.start, plan.sketch);
  let best = plan.verify && mayBeSolved(frame, tolerance) ? judge(plan.start) : undefined;
  if (best && meets(best, tolerance)) return resultOf(best, "converged", 0);

  const hasStalled = stallDetector();
  let { sweep, fallback } = plan;
  let aim = tolerance;
  for (let sweeps = 1; ; sweeps++) {
    frame = turn(frame);
    const movements = sweep(frame, { tolerance: aim / Math.sqrt(frame.cores.length), maxRank, truncation, onCore });
    const report = reportOf(sweeps, frame, movements);
    const unrest = truncation === "norm" ? report.change : report.localResidual;
    const settled = unrest <= NEAR * aim;

    let reason: StopReason | undefined;
    if (plan.onSweep(report) === false) reason = "cancelled";
    else if (hasStalled(unrest, report.maxRank)) reason = report.maxRank >= maxRank ? "maxRank" : "stalled";
    else if (sweeps >= plan.maxSweeps) reason = "maxSweeps";
    else if (settled && !plan.verify) reason = "stalled";
    if (!reason && !settled) continue;

    const latest = judge(solutionOf(frame));
    if (meets(latest, tolerance)) return resultOf(latest, "converged", sweeps);
    if (!best || !meets(best, latest.residual ?? 0)) best = latest;
    if (reason) return resultOf(best, reason, sweeps);
    if (fallback && (latest.residual ?? 0) > STUCK * aim) {
      frame = openFrame(operator, terms, latest.solution, fallback.sketch);
      [sweep, fallback] = [fallback.sweep, undefined];
      continue;
    }
    // The local systems are solved and the whole is not, so truncation has taken too much.
    aim *= Math.max(0.01, (0.5 * tolerance) / (latest.residual ?? tolerance));
  }
}

function reportOf(sweeps: number, frame: Frame, movements: readonly Movement[]): SweepReport {
  return {
    sweeps,
    maxRank: maxRankOf(frame),
    localResidual: Math.max(...movements.map(({ residual }) => residual)),
    change: Math.max(...movements.map(({ change }) => change)),
  };
}

function judgeOf(operator: TrainOperator, terms: readonly Term[], plan: Plan): (train: TensorTrain) => Candidate {
  const { maxRank, verify } = plan;
  const measure = verify ? residualMeter(operator, terms) : () => null;
  return (train) => {
    const solution = maxRankOf(train) > maxRank ? round(train, { tolerance: 0, maxRank }) : train;
    return { solution, residual: measure(solution) };
  };
}

/** A local residual is a projection of the true one, so a large one rules the start out cheaply. */
function mayBeSolved(frame: Frame, tolerance: number): boolean {
  const last = frame.cores.length - 1;
  const system = localSystem(frame, [last, last + 1]);
  return length(localResidual(system, frame.cores[last].data)) <= 2 * tolerance * length(system.rhs);
}

/** Growing ranks count as progress: local residuals often rise until the ranks suffice. */
function stallDetector(): (unrest: number, rank: number) => boolean {
  let [lowest, widest, idle] = [Infinity, 0, 0];
  return (unrest, rank) => {
    idle = unrest < 0.9 * lowest || rank > widest ? 0 : idle + 1;
    if (idle === 0) [lowest, widest] = [Math.min(lowest, unrest), Math.max(widest, rank)];
    return idle >= PATIENCE;
  };
}

function meets({ residual }: Candidate, tolerance: number): boolean {
  return residual !== null && residual <= tolerance;
}

function resultOf(candidate: Candidate, stopReason: StopReason, sweeps: number): SolveResult {
  return { ...candidate, converged: stopReason === "converged", stopReason, sweeps };
}
