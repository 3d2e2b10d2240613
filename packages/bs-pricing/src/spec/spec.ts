import type { Settings } from "../engines/engine";
import type { EngineName } from "../engines/registry";
import type { ByName, Fraction } from "../input/fields";
import type { MarketSpec } from "../market/fields";
import type { Market } from "../market/market";
import type { ContractSpec, ContractTerms, DeskContractSpec } from "../products/registry";
import type { Times } from "../time/time";

type Ends<End> = readonly [lowest: End, highest: End];

export interface SolverSpec extends Partial<Omit<Settings, "tolerance" | "domain">> {
  /** @defaultValue "auto" */
  readonly method?: "auto" | EngineName;
  /** Bound on the error, relative to the price. @defaultValue 1e-3 */
  readonly tolerance?: Fraction;
  /**
   * The spots that a surface must cover, as multiples of each spot: one pair for all assets, or one per asset.
   * @defaultValue [0.8, 1.2], narrowed to 1 ± 3σ√T where that is smaller; for a note, widened to hold its levels
   */
  readonly region?: Ends<Fraction> | readonly Ends<Fraction>[] | ByName<Ends<Fraction>>;
  /** A fixed box of spots, for time stepping and space-time. */
  readonly domain?: readonly Ends<number>[] | ByName<Ends<number>>;
  /** Dates between today and maturity at which a surface must answer too. */
  readonly keepTimes?: Times;
}

/** What to price, as a user writes it. */
export interface Spec {
  readonly market: MarketSpec;
  readonly contract: (ContractSpec | DeskContractSpec) & {
    /** The contract's assets, by name and in its own order, out of a larger market. @defaultValue all of the market's */
    readonly assets?: readonly string[];
  };
  readonly solver?: SolverSpec;
}

export interface SolverSettings extends Settings {
  readonly method: "auto" | EngineName;
  /** Multiples of the spot, one pair per asset. Absent if the default applies. */
  readonly region?: readonly (readonly [number, number])[];
  /** Ascending, after today. */
  readonly keepTimes?: readonly number[];
}

/** A checked spec with its defaults filled in and its times in years. It is a `Spec` too, and plain JSON unless its payoff is a function. */
export interface ValidSpec {
  readonly market: Market;
  readonly contract: ContractTerms;
  readonly solver: SolverSettings;
}
