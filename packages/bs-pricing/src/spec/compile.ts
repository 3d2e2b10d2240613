import type { Problem } from "../engines/engine";
import type { ContractInModel } from "../field/features";
import { modelOf } from "../model/black-scholes";
import type { Pillars } from "../model/curves";
import { productOf } from "../products/registry";
import type { ValidSpec } from "./spec";

/** A spec's contract and model, with the same spots, as they stand `elapsed` years from today. */
export function compile({ market, contract: terms }: ValidSpec, elapsed = 0, pillars?: Pillars): ContractInModel {
  const product = productOf(terms);
  return {
    model: modelOf(market, product.maturity(terms), pillars).aged(elapsed),
    contract: product.compile(elapsed === 0 ? terms : product.aged(terms, elapsed), market.spots),
  };
}

/** All that an engine sees of a spec. */
export function problemOf(spec: ValidSpec, elapsed = 0, pillars?: Pillars): Problem {
  // These three say which solves to make. An engine must follow every other setting, or refuse it.
  const settings = { ...spec.solver, method: undefined, region: undefined, keepTimes: undefined };
  return { ...compile(spec, elapsed, pillars), settings };
}
