import { brief, counted } from "../input/phrases";
import type { ContractLevel } from "../products/product";
import { maturityOf, productOf } from "../products/registry";
import type { ValidSpec } from "../spec/spec";
import { Timeline } from "../time/timeline";

export interface ContractSummary {
  /** One line, such as "American basket put on 5 assets, strike 57, 1 year". */
  readonly title: string;
  /** The spots at which its terms change: barriers, and a note's levels. */
  readonly levels: readonly ContractLevel[];
}

/**
 * A validated spec's contract in words and levels, for a program that shows any contract without knowing its kind.
 *
 * @example
 * const { title } = describeContract(validateSpec(spec).spec);
 */
export function describeContract({ market, contract }: ValidSpec): ContractSummary {
  const [product, maturity] = [productOf(contract), maturityOf(contract)];
  const assets = market.names.length === 1 ? market.names[0] : counted(market.names.length, "asset");
  const end = new Timeline(market).dateOf(maturity);
  const life = end ? `from ${market.date} to ${end}` : `${brief(maturity, 4)} ${maturity === 1 ? "year" : "years"}`;
  return { title: `${product.title(contract, assets)}, ${life}`, levels: product.levels(contract) };
}
