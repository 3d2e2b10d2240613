import { constant, maxRankOf } from "@fullgrid/tt-core";
import { Interruption, type Task } from "../task";
import type { CrossErrors, CrossResult, StopReason } from "../types";
import { AIM, Inspector } from "./inspector";
import { RankSchedule } from "./rank-schedule";
import { firstPivots, skeletonOf } from "./pivots";
import { sweep, type Interpolant, type Run } from "./sweep";

/** What a run has to show, however it ends. */
interface State {
  sweeps: number;
  latest: Interpolant;
  /** The train with the least held-out error. At a rank cap that need not be the latest. */
  best?: Interpolant & CrossErrors;
  inspector?: Inspector;
}

/** Sweeps until the train passes every check, or something else ends the run. */
export function* interpolate(run: Run): Task<CrossResult> {
  const { sizes } = run.settings;
  const state: State = { sweeps: 0, latest: { train: constant(sizes, 0), pivots: firstPivots(run.settings) } };
  try {
    return resultOf(run, state, yield* sweepUntilStop(run, state));
  } catch (error) {
    if (error instanceof Interruption) return resultOf(run, state, error.reason);
    throw error;
  }
}

function* sweepUntilStop(run: Run, state: State): Task<StopReason> {
  const { meter, settings } = run;
  const inspector = (state.inspector = yield* Inspector.create(run));
  const schedule = new RankSchedule(settings, Math.max(...state.latest.pivots.far.map((paths) => paths.length)));
  let leads = yield* inspector.firstLeads(schedule.leads);
  for (;;) {
    state.latest = yield* sweep(run, state.latest.pivots, { leads, precision: schedule.precision });
    state.sweeps++;
    const { train } = state.latest;
    const { passed, ...errors } = yield* inspector.inspect(state.latest);
    if (!state.best || errors.error <= state.best.error) state.best = { ...state.latest, ...errors };
    settings.onProgress?.({ sweeps: state.sweeps, calls: meter.calls, maxRank: maxRankOf(train), ...errors });

    const isClear = passed && (inspector.seesAll || errors.maxError <= AIM * settings.tolerance);
    const limit = state.sweeps >= settings.budget.sweeps ? "max-sweeps" : undefined;
    const stop = isClear ? "converged" : (schedule.advance(train, errors) ?? limit);
    if (stop && passed) return meter.largest > 0 || inspector.seesAll ? "converged" : "all-zero";
    if (stop) return stop;
    leads = yield* inspector.leads(train, schedule.leads);
  }
}

function resultOf({ meter, settings }: Run, state: State, stop: StopReason): CrossResult {
  const converged = stop === "converged";
  const { train, pivots, error, maxError } = finalChoice(state, converged);
  const skeleton = skeletonOf(pivots.far, settings.sizes);
  const { calls, largest: largestValue } = meter;
  return { train, converged, stop, error, maxError, largestValue, calls, sweeps: state.sweeps, skeleton };
}

/** Judges the latest and the best train anew, since the probes have grown since the best was made. */
function finalChoice({ sweeps, latest, best, inspector }: State, converged: boolean): Interpolant & CrossErrors {
  if (!inspector || sweeps === 0) return { ...latest, error: Infinity, maxError: Infinity };
  const last = { ...latest, ...inspector.measure(latest.train) };
  if (converged || !best || best.train === latest.train) return last;
  const earlier = { ...best, ...inspector.measure(best.train) };
  return earlier.error * earlier.maxError < last.error * last.maxError ? earlier : last;
}
