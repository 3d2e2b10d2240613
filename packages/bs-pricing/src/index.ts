export { InputError } from "./input/input-error";
export { LIMITS } from "./input/limits";

export { specJsonSchema } from "./spec/json-schema";
export { validateSpec, type Validated, type ValidateOptions } from "./spec/validate";
export type {
  AutocallableSpec,
  BarrierSpec,
  CustomSpec,
  Fraction,
  MarketSpec,
  OptionSpec,
  RightsSpec,
  SolverSettings,
  SolverSpec,
  Spec,
  ValidSpec,
  VolatilityTableSpec,
} from "./spec/spec";
export type {
  AutocallableTerms,
  Barrier,
  ContractTerms,
  CustomPayoff,
  CustomTerms,
  OptionTerms,
} from "./products/terms";
export type { LocalVolatility, Market } from "./market/market";
export type { EngineName, Progress, Region } from "./engines/engine";

export { priceOption } from "./api/price-option";
export { solveSurface } from "./api/solve-surface";
export type { SolveOptions } from "./run";
export type { PointValue, PriceResult, Surface } from "./surface/surface";
export { payoffAt, queryBatch, queryPoint, whyOutside } from "./surface/query";
export type { BatchOptions, BatchValues, QueryOptions } from "./surface/query";
export type { BatchGreeks } from "./surface/greeks";
export { describeSurface, type SurfaceSummary } from "./surface/describe";
export { gridGreeks, type GridGreeks } from "./surface/grid-greeks";
export type { SpotGrid } from "./surface/grid";

export { encodeSurface } from "./file/encode";
export { decodeSurface, type DecodeOptions } from "./file/decode";

export { riskReport, type RiskReport } from "./risk/risk-report";
export { calibrate } from "./calibrate/calibrate";
export type { CalibrateOptions, Calibration, FittedParameter, FittedQuote } from "./calibrate/calibrate";
export type { Quote } from "./calibrate/quotes";
