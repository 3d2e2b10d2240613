import {
  add,
  maxRankOf,
  norm,
  randomTrain,
  round,
  scale,
  type TensorTrain,
  type TrainOperator,
} from "@fullgrid/tt-core";
import { iterate, type Plan } from "./iterate";
import { sumOf, termsOf } from "./right-hand-side";
import { alsSweep, amenSweep, malsSweep } from "./sweep/sweeps";
import type { AmenOptions, RightHandSide, SolveOptions, SolveResult, Term } from "./types";
import { checkCount, checkPositive, checkSystem, rowsOf } from "./validate";

const START_RANK = 8;
const ENRICHMENT = 4;

/**
 * Solves A x = b by the alternating minimal energy method (Dolgov and Savostyanov 2014), which adapts the ranks at
 * the cost of one-core sweeps. The first choice of the three solvers.
 *
 * A need not be symmetric. The local systems are Galerkin projections, which are safe where A + Aᵀ is definite.
 *
 * @example
 * const { solution, converged } = solveAmen(laplacian, load, { tolerance: 1e-6 });
 * @throws RangeError if the sizes do not match, an entry is not finite or an option is out of range.
 */
export function solveAmen(operator: TrainOperator, rhs: RightHandSide, options: AmenOptions = {}): SolveResult {
  const { enrichment = ENRICHMENT, seed = 1 } = options;
  checkCount("enrichment", enrichment);
  const terms = termsOf(rhs);
  const plan = planOf(operator, terms, options);
  return iterate(operator, terms, {
    ...plan,
    sweep: amenSweep,
    sketch: randomTrain(rowsOf(operator), enrichment, seed),
  });
}

/**
 * Solves A x = b two cores at a time (MALS, or two-site DMRG), which adapts the ranks. It suits small modes: a local
 * system has the product of two modes' sizes. Two cores cannot see a missing link between distant modes, so where the
 * true residual shows one, AMEn's sweeps finish the solve. Otherwise as {@link solveAmen}.
 */
export function solveMals(operator: TrainOperator, rhs: RightHandSide, options: SolveOptions = {}): SolveResult {
  const terms = termsOf(rhs);
  const plan = planOf(operator, terms, options);
  const sketch = randomTrain(rowsOf(operator), ENRICHMENT, options.seed ?? 1);
  return iterate(operator, terms, { ...plan, sweep: malsSweep, fallback: { sweep: amenSweep, sketch } });
}

/**
 * Solves A x = b one core at a time (ALS), at the ranks of `start`, or without one at `maxRank`. Its sweeps are the
 * cheapest, as they need no SVD. Otherwise as {@link solveAmen}.
 */
export function solveAls(operator: TrainOperator, rhs: RightHandSide, options: SolveOptions = {}): SolveResult {
  const { maxRank = options.start ? maxRankOf(options.start) : START_RANK, seed = 1 } = options;
  const terms = termsOf(rhs);
  const plan = planOf(operator, terms, { ...options, maxRank });
  const start = options.start ? plan.start : padded(plan.start, maxRank, seed);
  return iterate(operator, terms, { ...plan, start, sweep: alsSweep });
}

function planOf(operator: TrainOperator, terms: readonly Term[], options: SolveOptions): Omit<Plan, "sweep"> {
  const { tolerance = 1e-8, maxRank = 256, maxSweeps = 30, truncation = "residual", verify = true } = options;
  checkSystem(operator, terms, options.start);
  checkPositive("tolerance", tolerance);
  checkCount("maxRank", maxRank);
  checkCount("maxSweeps", maxSweeps);
  const guess = options.start ?? round(sumOf(terms), { tolerance, maxRank: START_RANK });
  const start = maxRankOf(guess) > maxRank ? round(guess, { maxRank }) : guess;
  const { onSweep = () => true, onCore = () => {} } = options;
  return { start, tolerance, maxRank, maxSweeps, truncation, verify, onSweep, onCore };
}

/** Raises the ranks by a faint random train, since ALS cannot raise them itself. */
function padded(start: TensorTrain, rank: number, seed: number): TensorTrain {
  if (rank === Infinity) throw new RangeError("ALS keeps its ranks, so it needs a start or a finite maxRank.");
  const missing = rank - maxRankOf(start);
  if (missing === 0) return start;
  const sizes = start.cores.map((core) => core.size);
  const noise = randomTrain(sizes, missing, seed);
  return add(start, scale(noise, (1e-6 * norm(start)) / norm(noise)));
}
