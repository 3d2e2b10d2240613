import { forwardOf, type Underlying } from "../../underlying";
import { arbitrageIn } from "./arbitrage";
import { advance, initialValues } from "./dupire";
import { fitRow } from "./fit-row";
import { impliedVolsOf } from "./implied";
import { periodsOf, tableOf } from "./layout";
import type { QuotedSmiles, SmileFit } from "./quotes";
import { slicesOf } from "./slices";
import { targetsOf } from "./targets";
import { MOST_VOL } from "./tuning";

/**
 * Fits a local vol to quotes through Dupire's forward equation, expiry by expiry (Andreasen and Huge 2011, but in
 * continuous time). Tests reprice the table by backward finite differences and through the engines.
 */
export function fitSmiles(quotes: QuotedSmiles, underlying: Underlying): SmileFit {
  const slices = slicesOf(quotes, underlying);
  const implied = quotes.implied.map((row) => row.map((): number | null => null));
  if (slices.length === 0) {
    const localVol = { times: [0], spots: [underlying.spot], values: [[nearestVol(quotes, underlying)]] };
    return { localVol, implied, converged: true };
  }
  const targets = targetsOf(slices, arbitrageIn(quotes, underlying));
  const periods = periodsOf(
    targets.map(({ slice }) => slice),
    underlying,
  );
  let values = initialValues(periods[0].interval.grid);
  const fits = periods.map((period, k) => {
    const { interval } = period;
    const fit = fitRow(period, values, targets[k]);
    const solution = advance(interval, values, fit.row);
    const { vols } = impliedVolsOf(interval.grid, slices[k], solution);
    slices[k].quotes.forEach(({ column }, at) => (implied[slices[k].expiry][column] = vols[at]));
    values = solution.values;
    return fit;
  });
  const rows = fits.map((fit) => fit.row);
  return { localVol: tableOf(periods, rows), implied, converged: fits.every((fit) => fit.converged) };
}

/** Where no price depends on its vol, any flat vol will do: that of the quote nearest its forward. */
function nearestVol({ times, strikes, implied }: QuotedSmiles, underlying: Underlying): number {
  let nearest = { vol: MOST_VOL, distance: Infinity };
  implied.forEach((row, expiry) => {
    const forward = forwardOf(underlying, times[expiry]);
    row.forEach((vol, column) => {
      const distance = Math.abs(strikes[column] - forward);
      if (vol !== null && distance < nearest.distance) nearest = { vol: Math.min(vol, MOST_VOL), distance };
    });
  });
  return nearest.vol;
}
