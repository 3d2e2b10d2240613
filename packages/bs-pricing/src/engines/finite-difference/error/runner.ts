import type { WeightedPivots } from "@fullgrid/tt-cross";
import type { Market } from "../../../market/market";
import type { Problem } from "../../engine";
import type { Box } from "../grid/box";
import { claimOf, parityFor } from "../grid/parity";
import type { GridScheme, Resolution, Run } from "../grid/resolution";

/** A run, with all that is needed to repeat it. */
export interface Level extends Run {
  readonly box: Box;
  readonly resolution: Resolution;
  /** The pivots of every sweep of every cross. */
  readonly crosses: readonly WeightedPivots[][];
}

export interface Runner {
  /** The problem that the grid sees: with the twin in place of the contract, if it goes through parity. */
  readonly onGrid: Problem;
  /** Runs to the end, however long that takes. `changes` may alter the market or the settings. */
  readonly run: (stage: string, box: Box, resolution: Resolution, changes?: Partial<Problem>) => Level;
  /** The same, but `undefined` if the budget ends first. */
  readonly attempt: (...run: Parameters<Runner["run"]>) => Level | undefined;
  /** Makes the same choices as a rung did, for another market. */
  readonly repeat: (rung: Level, market: Market) => Level;
  readonly secondsLeft: () => number;
}

class OutOfTime extends Error {}

export function runnerOf(problem: Problem, scheme: GridScheme): Runner {
  const deadline = performance.now() + 1000 * problem.settings.budget;
  const secondsLeft = (): number => (deadline - performance.now()) / 1000;
  const parity = parityFor(problem);
  const onGrid = { ...problem, contract: parity?.twin ?? problem.contract };
  const runUnless =
    (overdue: () => boolean, earlier?: Level["crosses"]): Runner["run"] =>
    (stage, box, resolution, changes) => {
      const changed = { ...onGrid, ...changes };
      const report = (fraction: number): void => {
        if (overdue()) throw new OutOfTime();
        changed.onProgress?.({ stage, fraction: Math.min(Math.max(fraction, 0), 1) });
      };
      report(0);
      const crosses: WeightedPivots[][] = [];
      const nextCross = (): WeightedPivots[] => (crosses[crosses.length] = earlier?.[crosses.length] ?? []);
      const run = scheme.run(changed, { ...resolution, box, report, repeats: earlier !== undefined, nextCross });
      const fields = parity ? run.fields.map((field) => ({ ...field, ...claimOf(parity, changed) })) : run.fields;
      return { ...run, fields, box, resolution, crosses };
    };
  const attempt: Runner["attempt"] = (...run) => {
    try {
      return runUnless(() => secondsLeft() < 0)(...run);
    } catch (error) {
      if (error instanceof OutOfTime) return undefined;
      throw error;
    }
  };
  const repeat: Runner["repeat"] = ({ box, resolution, crosses }, market) =>
    runUnless(() => false, crosses)("", box, resolution, { market, onProgress: undefined });
  return { onGrid, run: runUnless(() => false), attempt, repeat, secondsLeft };
}
