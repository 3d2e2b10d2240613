import type { Contract, ContractFeature } from "../contract/contract";
import type { Model, ModelFeature } from "../model/model";

export type Feature = ModelFeature | ContractFeature;

/** A contract in a model: all that any method of valuation sees. */
export interface ContractInModel {
  readonly contract: Contract;
  readonly model: Model;
}

/** The features of a model and a contract that a method does not list. It must not run unless there are none. */
export function unlistedFeatures({ model, contract }: ContractInModel, listed: readonly Feature[]): Feature[] {
  return [...contract.features, ...model.features].filter((feature) => !listed.includes(feature));
}
