import { InputError } from "@fullgrid/bs-pricing";
import type { Reading } from "../cells/cell";

export interface Asset {
  readonly name: string;
  readonly spot: number;
  /** Whether the file was given for other assets too. */
  readonly sharesFile: boolean;
}

export interface TableReading extends Reading {
  /** Absent for the market's own rate. */
  readonly asset?: Asset;
}

export interface AssetReading extends Reading {
  readonly asset: Asset;
}

/** The file names assets, but not this one. */
export class NotListed extends InputError {}

export const NAMES_SHOWN = 4;

/** The start of a list, for a message. */
export function someOf(names: readonly string[]): string {
  return names.slice(0, NAMES_SHOWN).join(", ") + (names.length > NAMES_SHOWN ? ", …" : "");
}
