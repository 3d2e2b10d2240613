import type { ContractTerms } from "./terms";

/** Dates closer than this, in years (a thirtieth of a second), are the same date. */
export const SAME_DATE = 1e-9;

/**
 * The same contract seen `elapsed` years on, if it has not been exercised, knocked or called and has missed no coupon.
 * An event on that very date stays, at time 0.
 */
export function ageTerms(terms: ContractTerms, elapsed: number): ContractTerms {
  const age = (time: number): number => (Math.abs(time - elapsed) < SAME_DATE ? 0 : time - elapsed);
  const ahead = (times: readonly number[]): number[] => times.map(age).filter((time) => time >= 0);
  if (terms.payoff === "autocallable") return { ...terms, observationTimes: ahead(terms.observationTimes) };
  const { exerciseTimes, barriers } = terms;
  return {
    ...terms,
    maturity: age(terms.maturity),
    ...(exerciseTimes && { exerciseTimes: ahead(exerciseTimes) }),
    ...(barriers && {
      barriers: barriers.map((barrier) =>
        barrier.monitoringTimes ? { ...barrier, monitoringTimes: ahead(barrier.monitoringTimes) } : barrier,
      ),
    }),
  };
}
