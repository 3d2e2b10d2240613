export type { IndexSet } from "./weighted/sample";
export { weightedSweep } from "./weighted/sweep";
export { weightedCross } from "./weighted/cross";
export type {
  FibreBlock,
  FibreFunction,
  WeightedCrossOptions,
  WeightedCrossResult,
  WeightedPivots,
  WeightedSweep,
  WeightedSweepOptions,
} from "./weighted/types";
export { approximate, approximateAsync } from "./approximate";
export type { Approximation, AsyncBoxFunction, Box, BoxFunction, BoxOptions } from "./box/types";
export { cross, crossAsync, pointwise } from "./cross";
export { crossTrains, maximum, minimum } from "./cross-trains";
export { maxvol, type MaxvolOptions, type RowSelection } from "./maxvol";
export type { BlackBoxOptions } from "./sources/black-box";
export { createCache, type CacheOptions, type CrossCache } from "./sources/cache";
export { NonFiniteValueError } from "./sources/meter";
export type { Elementwise } from "./sources/trains";
export type {
  AsyncBlackBox,
  BlackBox,
  Budget,
  Check,
  CrossErrors,
  CrossOptions,
  CrossProgress,
  CrossResult,
  Skeleton,
  StopReason,
  Values,
} from "./types";
