export { blackScholes, type BlackScholesInputs, type BlackScholesValue } from "./closed-form/black-scholes";
export { cevPrice, type CevInputs } from "./closed-form/cev";
export {
  andersenBroadie,
  closedForm,
  finiteDifferences,
  gaussHermite,
  longstaffSchwartz,
  monteCarlo,
  type LongstaffSchwartzOptions,
} from "./methods";
export { referenceGreeks, type Greeks, type GreeksOptions, type SampledGreeks } from "./monte-carlo/greeks";
export { referencePrice } from "./reference-price";
export type {
  AutocallableTerms,
  Barrier,
  CashDividend,
  Curve,
  CustomTerms,
  Dividends,
  LocalVolatility,
  Market,
  OptionTerms,
  Quanto,
  QuotedSmiles,
  Reference,
  ReferenceOptions,
  Rights,
  SampledReference,
  Terms,
  VolTermStructure,
} from "./types";
export {
  judge,
  samplePoints,
  verifyPoints,
  verifyPrice,
  type Judgement,
  type PointQuote,
  type Quote,
  type Verdict,
  type Verification,
  type VerifyOptions,
  type VerifyPointsOptions,
} from "./verify";
