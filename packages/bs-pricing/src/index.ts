export { InputError } from "./input/input-error";
export { LIMITS } from "./input/limits";
export type { ByName, Fraction } from "./input/fields";

export { specJsonSchema } from "./spec/json-schema";
export { validateSpec, type SolveOptions, type Validated, type ValidateOptions } from "./spec/validate";
export { assetPicker, type PickedAssets } from "./spec/market-assets";
export type { SolverSettings, SolverSpec, Spec, ValidSpec } from "./spec/spec";
export type { ScheduleSpec, Time, Times } from "./time/time";
export { dateOfTime, yearsFromToday } from "./time/convert";
export type { MarketSpec } from "./market/fields";
export type { Market } from "./market/market";
export type { Curve } from "./market/curves/curve";
export type { CurveSpec } from "./market/curves/read";
export type { LocalVolatility } from "./market/volatility/table";
export type { SmilesSpec, TermStructureSpec, VolatilityTableSpec, VolsSpec } from "./market/volatility/read";
export type { Vols } from "./market/volatility/vols";
export type { Dividends } from "./market/dividends/dividends";
export type { DividendsSpec } from "./market/dividends/read";
export type { Quanto, QuantoSpec } from "./market/quanto";
export type { ContractTerms } from "./products/registry";
export type { AutocallableSpec, AutocallableTerms } from "./products/note/terms";
export type {
  Barrier,
  BarrierSpec,
  CustomSpec,
  CustomTerms,
  OptionSpec,
  OptionTerms,
  RightsSpec,
} from "./products/option/terms";
export type { CustomPayoff } from "./products/payoffs/custom";
export { describeContract, type ContractSummary } from "./api/describe-contract";
export { describeMarket, type DescribeMarketOptions } from "./api/describe-market";
export type * from "./api/market-summary/summary";
export { ENGINE_NAMES, type EngineName } from "./engines/registry";
export type { Progress } from "./engines/engine";
export type { Region } from "./field/region";

export { priceOption } from "./api/price-option";
export { solveSurface } from "./api/solve-surface";
export type { PointValue, PriceResult, Surface } from "./surface/surface";
export { payoffAt, queryBatch, queryPoint, whyOutside } from "./surface/query";
export type { BatchOptions, BatchValues, QueryOptions } from "./surface/query";
export type { BatchGreeks } from "./surface/greeks";
export { describeSurface, type SurfaceSummary } from "./surface/describe";
export { gridGreeks, type GridGreeks } from "./surface/grid-greeks";
export type { SpotGrid } from "./surface/grid";

export { encodeSurface } from "./file/encode";
export { decodeSurface, type DecodeOptions } from "./file/decode";

export { riskReport, type RiskOptions, type RiskReport } from "./risk/risk-report";
export { calibrate } from "./calibrate/calibrate";
export type { CalibrateOptions, Calibration, FittedParameter, FittedQuote } from "./calibrate/calibrate";
export type { Quote } from "./calibrate/quotes";
