import type { FittedSmiles } from "./smile/quotes";
import type { LocalVolatility } from "./table";
import type { TermStructure } from "./term-structure";

/** One asset's volatility, in any of the forms that a market holds. */
export type Vols = number | LocalVolatility | TermStructure | FittedSmiles;

export function isSmiles(vols: Vols): vols is FittedSmiles {
  return typeof vols === "object" && "strikes" in vols;
}
