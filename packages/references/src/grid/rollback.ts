import { discount, dropsAt } from "../problem/model";
import { hasContinuousBarrier, knocksIn, type Option, type Problem } from "../problem/problem";
import { applyDrops } from "./drop";
import type { Mesh } from "./mesh";
import { createObstacle } from "./obstacle";
import { averagedPayoff, exerciseOnce, payoffSampler, safeShares } from "./sampling";
import type { Schedule } from "./schedule";
import { createStepper } from "./stepper";

export interface GridPrice {
  readonly price: number;
  /** Where the grid says to exercise today: the premium for waiting nearby, which a finer grid might find here. */
  readonly hiddenPremium: number;
}

/** The price on one mesh. Every value is discounted to today, so the equation has no rate term. */
export function rollBack(problem: Problem<Option>, mesh: Mesh, schedule: Schedule): GridPrice {
  const { model, claim } = problem;
  const [american, absorbing] = [claim.early === "always", hasContinuousBarrier(claim)];
  const rebateAt = (time: number): number => claim.rebate * discount(model, time);
  const sample = payoffSampler(problem, mesh);
  const exerciseValue = new Float64Array(mesh.size);
  const exercise = american ? { obstacle: createObstacle(mesh.size), exerciseValue } : undefined;
  const live = averagedPayoff(problem, mesh, "after the drop");
  const beforeKnockIn = knocksIn(claim) ? new Float64Array(mesh.size).fill(rebateAt(claim.maturity)) : undefined;
  const stepLive = createStepper(mesh, absorbing && !beforeKnockIn);
  const stepBeforeKnockIn = beforeKnockIn && createStepper(mesh, absorbing);

  // The drop comes first in time. It is undone first all the same, while the values are smooth enough to interpolate,
  // and the date's other events then look at where each node lands.
  const applyEvents = (time: number): void => {
    const drops = dropsAt(model, time);
    if (drops && time < claim.maturity) {
      applyDrops(model, mesh, drops, live, !beforeKnockIn);
      if (beforeKnockIn) applyDrops(model, mesh, drops, beforeKnockIn, true);
    }
    if (claim.early !== "always" && claim.early.includes(time))
      exerciseOnce(mesh, live, sample(time, exerciseValue, "after the drop"));
    const shares = safeShares(problem, mesh, time);
    if (beforeKnockIn) shares?.forEach((share, p) => (beforeKnockIn[p] += (1 - share) * (live[p] - beforeKnockIn[p])));
    // An American holder can still exercise an instant before a drop, or before a test that knocks out.
    const mayExercise = exercise && (drops || (shares && !beforeKnockIn));
    if (mayExercise) {
      exercise.obstacle.multiplier.fill(0);
      sample(time, exerciseValue, "before the drop");
    }
    if (mayExercise && drops) {
      if (time < claim.maturity) exerciseOnce(mesh, live, exerciseValue);
      else
        averagedPayoff(problem, mesh, "before the drop").forEach((amount, p) => (live[p] = Math.max(live[p], amount)));
    }
    if (beforeKnockIn) return;
    const rebate = rebateAt(time);
    // A fixing comes after the drop, and leaves time to exercise between the two.
    if (mayExercise && drops && shares && !absorbing) {
      const later = sample(time, new Float64Array(mesh.size), "after the drop");
      later.forEach((amount, p) => (exerciseValue[p] = Math.max(exerciseValue[p], amount)));
    }
    shares?.forEach((share, p) => {
      live[p] = share * live[p] + (1 - share) * (mayExercise ? Math.max(rebate, exerciseValue[p]) : rebate);
    });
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
