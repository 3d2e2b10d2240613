import { checkTruncation } from "../linalg/truncation";

export interface RoundOptions {
  /** Bound on the Frobenius error, relative to the result's norm. It holds down to 1e-13. @defaultValue 1e-12 */
  readonly tolerance?: number;
  /** Wins over `tolerance` where the two conflict. @defaultValue Infinity */
  readonly maxRank?: number;
}

export function readOptions(caller: string, options: RoundOptions): Required<RoundOptions> {
  if (typeof options !== "object") {
    throw new TypeError(`${caller}: the options must be an object, such as { tolerance: 1e-8 }, but are ${options}.`);
  }
  const { tolerance = 1e-12, maxRank = Infinity } = options;
  checkTruncation(caller, tolerance, maxRank);
  return { tolerance, maxRank };
}

/** What each bond may discard. Their errors are orthogonal and add in squares; a little is set aside for roundoff. */
export function perBond({ tolerance, maxRank }: Required<RoundOptions>, bonds: number): Required<RoundOptions> {
  const share = tolerance / Math.sqrt(Math.max(bonds, 1));
  return { tolerance: Math.max(share / 2, share - 8 * Number.EPSILON), maxRank };
}
