/** @throws RangeError unless the tolerance is 0 or more and the rank at least 1. */
export function checkTruncation(caller: string, tolerance: number, maxRank: number): void {
  if (typeof tolerance !== "number" || !(tolerance >= 0 && tolerance < Infinity)) {
    throw new RangeError(`${caller}: tolerance must be a finite number, 0 or more, but is ${tolerance}.`);
  }
  if (typeof maxRank !== "number" || !(maxRank >= 1)) {
    throw new RangeError(`${caller}: maxRank must be a number, 1 or more, but is ${maxRank}.`);
  }
}
