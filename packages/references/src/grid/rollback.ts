import { range } from "../numerics/vectors";
import {
  ascending,
  constantVols,
  datesOf,
  isContinuous,
  knocksIn,
  type Option,
  type Problem,
} from "../problem/problem";
import { tableTimes } from "../problem/volatility";
import type { Mesh } from "./mesh";
import { createObstacle } from "./obstacle";
import { averagedPayoff, exerciseOnce, payoffSampler, safeShares } from "./sampling";
import { createStepper, type Step } from "./stepper";

/** Time steps over the whole life on the coarsest grid, if no date divides it. */
const STEPS = 6;

export interface GridPrice {
  readonly price: number;
  /** Where the grid says to exercise today: the premium for waiting nearby, which a finer grid might find here. */
  readonly hiddenPremium: number;
}

/** The steps back from maturity, one list for each gap between dates. They are shortest next to a date. */
export function stepsOf({ model, claim }: Problem<Option>, refinement: number): Step[][] {
  const dates = ascending([...datesOf(claim), ...tableTimes(model, claim.maturity)]).reverse();
  return dates.slice(1).map((start, gap) => {
    const span = dates[gap] - start;
    const count = refinement * Math.max(1, Math.round(STEPS * Math.sqrt(span / claim.maturity)));
    const left = (step: number): number => (span * (1 + Math.cos((Math.PI * step) / count))) / 2;
    return range(count).map((step) => ({
      time: start + left(step + 1),
      length: left(step) - left(step + 1),
      damped: step < 2,
    }));
  });
}

/** The price on one mesh. Every value is discounted to today, so the equation has no rate term. */
export function rollBack(problem: Problem<Option>, mesh: Mesh, schedule: readonly Step[][]): GridPrice {
  const { model, claim } = problem;
  const [american, steady, absorbing] = [
    claim.early === "always",
    !!constantVols(model),
    claim.barriers.some(isContinuous),
  ];
  const rebateAt = (time: number): number => claim.rebate * Math.exp(-model.rate * time);
  const sample = payoffSampler(problem, mesh);
  const exerciseValue = new Float64Array(mesh.size);
  const exercise = american ? { obstacle: createObstacle(mesh.size), exerciseValue } : undefined;
  const live = averagedPayoff(problem, mesh);
  const beforeKnockIn = knocksIn(claim) ? new Float64Array(mesh.size).fill(rebateAt(claim.maturity)) : undefined;
  const stepLive = createStepper(mesh, absorbing && !beforeKnockIn, steady);
  const stepBeforeKnockIn = beforeKnockIn && createStepper(mesh, absorbing, steady);

  const applyEvents = (time: number): void => {
    if (claim.early !== "always" && claim.early.includes(time)) exerciseOnce(mesh, live, sample(time, exerciseValue));
    const shares = safeShares(mesh, time);
    if (!shares) return;
    const [watched, rebate] = [beforeKnockIn ?? live, rebateAt(time)];
    shares.forEach((share, p) => (watched[p] = share * watched[p] + (1 - share) * (beforeKnockIn ? live[p] : rebate)));
    // The holder of a knock-out can still exercise an instant before the test.
    if (!exercise || beforeKnockIn) return;
    exercise.obstacle.multiplier.fill(0);
    sample(time, exerciseValue).forEach((amount, p) => (live[p] = Math.max(live[p], amount)));
  };

  applyEvents(claim.maturity);
  for (const steps of schedule) {
    for (const step of steps) {
      if (american) sample(step.time, exerciseValue);
      const rebate = rebateAt(step.time);
      const barrierValue = (node: number): number => (american ? Math.max(rebate, exerciseValue[node]) : rebate);
      stepLive(live, step, { exercise, barrierValue });
      if (beforeKnockIn) stepBeforeKnockIn?.(beforeKnockIn, step, { barrierValue: (node) => live[node] });
    }
    const { time } = steps[steps.length - 1];
    if (time > 0) applyEvents(time);
  }

  const { origin } = mesh;
  if (beforeKnockIn) return { price: beforeKnockIn[origin], hiddenPremium: 0 };
  const mayExercise = claim.early === "always" || claim.early.includes(0);
  const price = mayExercise ? Math.max(live[origin], sample(0, exerciseValue)[origin]) : live[origin];
  if (!mayExercise || price > exerciseValue[origin]) return { price, hiddenPremium: 0 };
  const neighbours = mesh.strides.flatMap((stride) => [origin - stride, origin + stride]);
  return { price, hiddenPremium: Math.max(0, ...neighbours.map((node) => live[node] - exerciseValue[node])) };
}
