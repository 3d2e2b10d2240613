import { solveAls, solveAmen, solveMals, type SolveResult } from "@fullgrid/tt-solvers";
import { maxRankOf } from "@fullgrid/tt-core";
import { formatError, formatSeconds, publish, quick, timeInterleaved, type Timing } from "../harness";
import { type System, systems } from "./systems";

const TOLERANCE = 1e-6;

interface Row extends Omit<SolveResult, "solution" | "converged"> {
  readonly system: string;
  readonly solver: string;
  readonly rank: number;
  readonly timing: Timing;
}

function compareSolvers({ name, operator, rhs }: System): Row[] {
  const options = { tolerance: TOLERANCE };
  const amen = solveAmen(operator, rhs, options);
  const solvers = {
    AMEn: (): SolveResult => solveAmen(operator, rhs, options),
    MALS: (): SolveResult => solveMals(operator, rhs, options),
    // ALS cannot find ranks, so it is told the rank that AMEn found.
    ALS: (): SolveResult => solveAls(operator, rhs, { ...options, maxRank: maxRankOf(amen.solution) }),
  };
  const timings = timeInterleaved(solvers, { runs: quick ? 1 : 3, warmUps: 0 });
  return (["AMEn", "MALS", "ALS"] as const).map((solver) => {
    const { solution, residual, sweeps, stopReason } = solver === "AMEn" ? amen : solvers[solver]();
    return { system: name, solver, rank: maxRankOf(solution), residual, sweeps, stopReason, timing: timings[solver] };
  });
}

const rows = systems(quick ? 5 : 10).flatMap(compareSolvers);
publish({
  suite: "solvers",
  data: rows,
  tables: {
    solvers: {
      columns: ["System", "Solver", "Time", "Sweeps", "Rank", "True residual", "Stopped"],
      rows: rows.map((row) => [
        row.system,
        row.solver,
        formatSeconds(row.timing.median),
        String(row.sweeps),
        String(row.rank),
        formatError(row.residual ?? NaN),
        row.stopReason,
      ]),
      note: `Each solve aims at a relative residual of ${formatError(TOLERANCE)}, and its time includes computing that residual. ALS is given the rank that AMEn found.`,
    },
  },
});
