import type { Underlying } from "../../underlying";
import type { FittedSmiles, QuotedSmiles } from "./quotes";

// PLACEHOLDER: replaced by the fit.
export function fittedSmiles(_quotes: QuotedSmiles, _underlying: Underlying, _earlier?: unknown): FittedSmiles {
  throw new Error("not built yet");
}

export function refittedSmiles(
  _base: { readonly smiles: FittedSmiles; readonly underlying: Underlying },
  _quotes: QuotedSmiles,
  _underlying: Underlying,
): FittedSmiles {
  throw new Error("not built yet");
}

export function smileWarnings(
  _field: string,
  _smiles: FittedSmiles,
  _underlying: Underlying,
  _showTime: (years: number) => string,
): string[] {
  return [];
}
