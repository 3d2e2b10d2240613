import { sizesOf, type TensorTrain, type TrainOperator } from "@fullgrid/tt-core";
import type { Term } from "./types";

export function checkSystem(operator: TrainOperator, terms: readonly Term[], guess?: TensorTrain): void {
  const sizes = rowsOf(operator);
  checkSizes("The operator's columns", columnsOf(operator), sizes);
  checkFinite("The operator", operator);
  if (terms.length === 0) throw new RangeError("The right-hand side has no terms. Give it at least one.");
  terms.forEach((term, t) => checkTerm(terms.length > 1 ? `Term ${t}` : "The right-hand side", term, sizes));
  if (guess) checkTerm("The guess at the solution", { train: guess }, sizes);
}

export function checkCount(name: string, value: number): void {
  if (!(value >= 1 && (Number.isInteger(value) || value === Infinity))) {
    throw new RangeError(`${name} must be a whole number of at least 1, not ${value}.`);
  }
}

export function checkPositive(name: string, value: number): void {
  if (!(value > 0 && Number.isFinite(value))) throw new RangeError(`${name} must be a positive number, not ${value}.`);
}

export function rowsOf(operator: TrainOperator): number[] {
  return operator.cores.map((core) => core.rows);
}

function columnsOf(operator: TrainOperator): number[] {
  return operator.cores.map((core) => core.cols);
}

function checkTerm(name: string, { train, operator, factor = 1 }: Term, sizes: readonly number[]): void {
  checkSizes(`${name}'s modes`, operator ? rowsOf(operator) : sizesOf(train), sizes);
  checkFinite(name, train);
  if (!Number.isFinite(factor)) throw new RangeError(`${name}'s factor is ${factor}. It must be finite.`);
  if (!operator) return;
  checkSizes(`${name}'s train's modes`, sizesOf(train), columnsOf(operator));
  checkFinite(`${name}'s operator`, operator);
}

function checkSizes(name: string, sizes: readonly number[], wanted: readonly number[]): void {
  if (sizes.length !== wanted.length || sizes.some((size, k) => size !== wanted[k])) {
    throw new RangeError(`${name} have sizes [${sizes.join(", ")}], but the system needs [${wanted.join(", ")}].`);
  }
}

function checkFinite(name: string, { cores }: TensorTrain | TrainOperator): void {
  cores.forEach(({ data }, k) => {
    for (let i = 0; i < data.length; i++) {
      if (!Number.isFinite(data[i])) throw new RangeError(`${name} holds ${data[i]} in core ${k}. It must be finite.`);
    }
  });
}
