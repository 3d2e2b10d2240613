import type { Core, OperatorCore, TensorTrain, TrainOperator } from "./types";

/** The most entries that a dense result may have: 8 GB of doubles. */
const MAX_DENSE_ENTRIES = 2 ** 30;

function isCount(value: number): boolean {
  return Number.isInteger(value) && value >= 1;
}

/** The dimensions of a core, outermost first. */
export function shapeOf(core: Core | OperatorCore): number[] {
  return "size" in core ? [core.left, core.size, core.right] : [core.left, core.rows, core.cols, core.right];
}

/** Checks that the cores are whole and link up, with rank 1 at both ends. */
export function checkCores(caller: string, cores: readonly (Core | OperatorCore)[]): void {
  if (!Array.isArray(cores)) throw new TypeError(`${caller}: expected a list of cores, but got ${typeof cores}.`);
  if (cores.length === 0) throw new RangeError(`${caller}: there must be at least one core.`);
  cores.forEach((core: Core | OperatorCore, k) => {
    const shape = shapeOf(core);
    const fault = (text: string): string => `${caller}: core ${k} (${shape.join(" × ")}) ${text}.`;
    const entries = shape.reduce((count, length) => count * length);
    const left = k === 0 ? 1 : cores[k - 1].right;
    if (!shape.every(isCount)) throw new RangeError(fault("must have whole, positive dimensions"));
    if (!ArrayBuffer.isView(core.data) || core.data.BYTES_PER_ELEMENT !== 8) {
      throw new TypeError(fault("must hold its data in a Float64Array"));
    }
    if (core.data.length !== entries)
      throw new RangeError(fault(`needs ${entries} entries, but has ${core.data.length}`));
    if (core.left !== left) {
      throw new RangeError(fault(`must have left rank ${left}${k === 0 ? "" : `, the right rank of core ${k - 1}`}`));
    }
    if (k === cores.length - 1 && core.right !== 1) throw new RangeError(fault("is last, so must have right rank 1"));
  });
}

export function checkFinite(caller: string, { cores }: TensorTrain | TrainOperator): void {
  cores.forEach(({ data }, k) => {
    for (let at = 0; at < data.length; at++) {
      if (!Number.isFinite(data[at])) throw new RangeError(`${caller}: entry ${at} of core ${k} is ${data[at]}.`);
    }
  });
}

export function checkSizes(caller: string, sizes: readonly number[]): void {
  if (sizes.length === 0 || !sizes.every(isCount)) {
    throw new RangeError(
      `${caller}: the sizes must be one or more whole, positive numbers, but are [${sizes.join(", ")}].`,
    );
  }
}

export function checkSameSizes(
  caller: string,
  first: readonly (number | string)[],
  second: readonly (number | string)[],
): void {
  if (first.length !== second.length) {
    throw new RangeError(`${caller}: the operands have ${first.length} and ${second.length} modes, which must agree.`);
  }
  const mode = first.findIndex((size, k) => size !== second[k]);
  if (mode >= 0) {
    throw new RangeError(`${caller}: mode ${mode} has sizes ${first[mode]} and ${second[mode]}, which must agree.`);
  }
}

/** Checks that `value` is a position among `count` things. */
export function checkPosition(caller: string, name: string, value: number, count: number): void {
  if (!Number.isInteger(value) || value < 0 || value >= count) {
    throw new RangeError(`${caller}: ${name} must be a whole number from 0 to ${count - 1}, but is ${value}.`);
  }
}

export function checkDenseSize(caller: string, entries: number): void {
  if (entries > MAX_DENSE_ENTRIES) {
    throw new RangeError(
      `${caller}: the result would have ${entries.toPrecision(3)} entries, too many to hold densely.`,
    );
  }
}

/** Splits a list into consecutive groups of the given lengths. */
export function groupsOf<Item>(caller: string, items: readonly Item[], counts: readonly number[]): Item[][] {
  if (!counts.every(isCount) || counts.reduce((total, count) => total + count, 0) !== items.length) {
    const need = `must be positive and add up to the ${items.length} cores`;
    throw new RangeError(`${caller}: the counts [${counts.join(", ")}] ${need}.`);
  }
  let end = 0;
  return counts.map((count) => items.slice(end, (end += count)));
}
