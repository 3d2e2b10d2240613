import type { AutocallableTerms, LocalVolatility } from "@fullgrid/references";

/** The markets that the compiled pricer reads: a flat rate and flat yields. */
export interface NoteMarket {
  readonly spots: readonly number[];
  readonly vols: readonly (number | LocalVolatility)[];
  readonly dividends: readonly number[];
  readonly rate: number;
  readonly correlation: number | readonly (readonly number[])[];
}

export interface Note {
  readonly market: NoteMarket;
  readonly contract: AutocallableTerms;
}
