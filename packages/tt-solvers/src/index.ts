export { relativeResidual } from "./right-hand-side";
export { solveAls, solveAmen, solveMals } from "./solvers";
export { type Evolution, evolve, type EvolveOptions } from "./time/evolve";
export { type TimeScheme, type TimeStep, timeSteps } from "./time/schedule";
export { type StepOptions, thetaStep } from "./time/theta-step";
export type {
  AmenOptions,
  LinearSolver,
  RightHandSide,
  SolveOptions,
  SolveResult,
  StopReason,
  SweepReport,
  Term,
} from "./types";
