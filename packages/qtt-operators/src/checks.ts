/** Beyond this, node indices are no longer exact in a double. */
const MOST_BITS = 52;

export function checkBits(bits: number): void {
  if (!Number.isInteger(bits) || bits < 1 || bits > MOST_BITS) {
    throw new RangeError(`bits is ${bits}. Give a whole number from 1 to ${MOST_BITS}.`);
  }
}

/** Checks that `value` is a whole number from 0 to `largest`. */
export function checkIndex(name: string, value: number, largest: number): void {
  if (!Number.isInteger(value) || value < 0 || value > largest) {
    throw new RangeError(`${name} is ${value}. Give a whole number from 0 to ${largest}.`);
  }
}

export function checkFinite(name: string, ...values: readonly number[]): void {
  for (const value of values) {
    if (!Number.isFinite(value)) throw new RangeError(`${name} is ${value}. Give a finite number.`);
  }
}

export function checkCount(name: string, count: number, expected: number): void {
  if (count !== expected) throw new RangeError(`The number of ${name} is ${count}, but ${expected} are needed.`);
}

export function checkBinary(sizes: readonly number[]): void {
  const wrong = sizes.findIndex((size) => size !== 2);
  if (wrong >= 0) throw new RangeError(`Core ${wrong} has size ${sizes[wrong]}, not 2. Quantize it first.`);
}
