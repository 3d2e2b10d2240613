import * as z from "zod/mini";
import { type Fields, optional, type Read } from "../input/fields";
import { shown } from "../input/phrases";
import { either, expecting, type Homes, isKeyed, keyed, keysIn, type Reader, tidied, wordIn } from "../input/readers";
import { marketFields, type SquareMarketSpec } from "../market/fields";
import { type ContractSpec, productOf, PRODUCTS } from "../products/registry";
import { assetNames } from "./market-assets";
import { solverFields } from "./solver";
import type { SolverSpec } from "./spec";

/** A spec whose fields are each well formed, though they may not yet agree with one another. */
export interface ReadSpec {
  readonly market: Read<SquareMarketSpec>;
  readonly contract: Read<ContractSpec>;
  readonly solver?: Read<SolverSpec>;
}

/** The validator. It is built on demand, so that importing the package costs nothing. */
export function specSchema(): Reader<ReadSpec> {
  const [market, solver] = [marketFields(), solverFields()];
  const assets = optional(
    "The contract's assets, by name and in its own order. Default: all of the market's.",
    assetNames(),
  );
  const contracts = PRODUCTS.map((product) => ({ ...product.fields(), assets }));
  const homes = {
    market: Object.keys(market),
    contract: [...new Set(contracts.flatMap(Object.keys))],
    solver: Object.keys(solver),
  };
  return keyed(
    {
      $schema: z.optional(z.string(expecting("the address of the JSON Schema"))),
      market: keyed(market, homes),
      contract: contractSchema(contracts, homes),
      solver: z.optional(keyed(solver, homes)),
    },
    homes,
  ) as Reader<ReadSpec>;
}

/** `contracts` holds the fields of each of `PRODUCTS`. */
function contractSchema(contracts: readonly Fields<ContractSpec>[], homes: Homes): Reader<ReadSpec["contract"]> {
  const fieldsFor = (payoff: unknown): Fields<ContractSpec> => contracts[PRODUCTS.indexOf(productOf({ payoff }))];
  const custom = fieldsFor(undefined);
  const [first, ...others] = contracts.filter((fields) => fields !== custom).map((fields) => z.strictObject(fields));
  const forms = either(
    z.discriminatedUnion("payoff", [first, ...others]),
    z.strictObject(custom),
    (input) => isKeyed(input) && typeof input.payoff === "function",
  );
  const names = PRODUCTS.flatMap(({ payoffs }) => payoffs);
  return tidied((input, complain) => {
    const given = keysIn(input, homes.contract, homes, complain, { keepNulls: true });
    if (!given) return undefined;
    const payoff =
      typeof given.payoff === "function"
        ? given.payoff
        : wordIn(given.payoff ?? undefined, names, (message) => complain(message, "payoff"));
    if (!payoff) return undefined;
    const fields: Partial<Record<string, Reader<unknown>>> = fieldsFor(payoff);
    // A null counts as absent here too, unless the field gives it a meaning.
    const takesNull = (field?: Reader<unknown>): boolean => !!field && z.safeParse(field, null).success;
    const kept = Object.entries(given).filter(([key, value]) => value !== null || takesNull(fields[key]));
    const stray = kept.find(([key]) => !(key in fields))?.[0];
    return stray
      ? complain(`does not apply when the payoff is ${shown(payoff)}. Remove it.`, stray)
      : { ...Object.fromEntries(kept), payoff };
  }, forms) as Reader<ReadSpec["contract"]>;
}
