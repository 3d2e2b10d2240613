import { plainNumber, refuse } from "./parsers";

type Pair = readonly [from: number, to: number];

/** Whatever a range is written with: `0.6,1.2`, `0.6:1.2`, `0.6..1.2`, `60%-120%`, or the spec's own `[0.6, 1.2]`. */
const SEPARATOR = /[\s,;:[\]"]+|\.\.|(?<=[\d%])-/;

/** As in 0,6 or 62,5%. No region begins at zero, or ends under 10%. */
const DECIMAL_COMMA = /(?<![\d.])(0,\d+(?![\d.])|\d+,\d%)/;

/** Reads `--region` as `solver.region`: one pair, or one per asset. A repeated option adds the next asset's pair. */
export function region(text: string, earlier: Pair | readonly Pair[] = []): Pair | readonly Pair[] {
  if (DECIMAL_COMMA.test(text)) refuse("Write decimals with a point, not a comma, such as 0.6,1.2 or 62.5%,120%.");
  const ends = text.split(SEPARATOR).filter(Boolean).map(multipleOfSpot);
  if (ends.length === 0 || ends.length % 2 === 1 || !ends.every(Number.isFinite)) {
    refuse("Give the lowest and the highest multiple of the spot, such as 0.6,1.2 or 60%,120%, or a pair per asset.");
  }
  const all = [...earlier.flat(), ...ends];
  const pairs = Array.from({ length: all.length / 2 }, (_, at): Pair => [all[2 * at], all[2 * at + 1]]);
  return pairs.length === 1 ? pairs[0] : pairs;
}

/** A percentage with a sign is a move from the spot: -40% is 60%. */
function multipleOfSpot(text: string): number {
  if (!text.endsWith("%")) return plainNumber(text);
  return (plainNumber(text.slice(0, -1)) + (/^[+-]/.test(text) ? 100 : 0)) / 100;
}
