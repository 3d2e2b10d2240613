import { meanOver } from "../../../numerics/step-function";
import type { Underlying } from "../../underlying";
import type { QuotedSmiles } from "./quotes";
import type { Fitted } from "./refit";
import { SMALL_MOVE, SMALL_SHARE } from "./tuning";

/** Whether only the quoted vols and the carry differ from those of a fit, and neither by much. */
export function isSmallMove(from: Fitted, quotes: QuotedSmiles, underlying: Underlying): boolean {
  const fixedPart = ({ times, strikes }: QuotedSmiles, { spot, cash }: Underlying): string =>
    JSON.stringify([times, strikes, spot, cash]);
  const isNear = (before: number | null, after: number | null): boolean =>
    before === null || after === null
      ? before === after
      : Math.abs(after - before) <= Math.min(SMALL_MOVE, SMALL_SHARE * before);
  const rateMoveTo = (time: number): number =>
    Math.abs(meanOver(underlying.carry, 0, time) - meanOver(from.underlying.carry, 0, time));
  return (
    fixedPart(from.smiles, from.underlying) === fixedPart(quotes, underlying) &&
    quotes.times.every((time) => rateMoveTo(time) <= SMALL_MOVE) &&
    from.smiles.implied.every((row, expiry) => row.every((vol, column) => isNear(vol, quotes.implied[expiry][column])))
  );
}
