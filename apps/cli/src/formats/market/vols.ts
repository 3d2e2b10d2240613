import { InputError, type VolsSpec } from "@fullgrid/bs-pricing";
import { quoted, refuseAt } from "./cells/cell";
import { readShares, VOLS } from "./cells/shares";
import { readStrikes } from "./cells/strikes";
import { type Axis, type Pillar, readTimes } from "./cells/times";
import { type Entry, inOrder, LONGEST_QUOTE, onlyValue, putOnce, requireValues, timeKey } from "./pillars";
import { settleBy } from "./reference";
import { type Column, doubtShared, ownColumns } from "./table/columns";
import { gridIn, type Quotes } from "./table/grid";
import type { Table } from "./table/load";
import type { AssetReading } from "./table/reading";
import { seriesIn } from "./table/series";

/** The library's limit. */
const LARGEST_VOL = 4;
/** What a title may say of the strikes. */
const STRIKE_WORDS = /\b(forward |fwd |log )?moneyness\b|(%|percent(age)?) of (the )?(spot|forward|fwd)\b/;

function volsIn(values: Axis, reading: AssetReading): number[] {
  requireValues(values.cells, reading);
  const vols = readShares(values, VOLS, reading);
  const wrong = values.cells[vols.findIndex((vol) => !(vol > 0 && vol <= LARGEST_VOL))];
  if (wrong)
    refuseAt(
      wrong,
      `${quoted(wrong)} is not a vol above 0 and up to 400%. Where there is no quote, leave the cell blank.`,
    );
  return vols;
}

/** Local vols and implied vols are laid out alike, so only words can tell them apart. */
function isLocal({ caption, headings }: Table, { values }: Quotes, { reference }: AssetReading): boolean {
  if (reference.holds) return reference.holds === "localVol";
  if (/\b(local|lv\b)/.test(values.title)) return true;
  if (/\b(implied|iv)\b/.test(values.title)) return false;
  const [{ cell, title }] = headings;
  const isBySpot = /\bspots?\b/.test(title) && !/strike|moneyness|%|percent/.test(title);
  if (!isBySpot && !/\blocal ?vol/.test(`${caption} ${title}`)) return false;
  if (/\blocal ?vol/.test(`${caption} ${title}`) && !/\bimplied\b/.test(caption)) return true;
  return refuseAt(cell, `the table may hold local vols or implied vols. ${settleBy("holds", "localVol", "implied")}`);
}

function surfaceOf(table: Table, columns: readonly Column[], quotes: Quotes, reading: AssetReading): VolsSpec {
  const vols = volsIn(quotes.values, reading);
  const pillars = readTimes(quotes.times, reading, LONGEST_QUOTE);
  const title = `${quotes.strikes.title} ${STRIKE_WORDS.exec(table.caption)?.[0] ?? ""}`;
  const { levels, absolute } = readStrikes({ ...quotes.strikes, title }, reading.asset.spot, reading);
  if (absolute) doubtShared(columns, "strikes and vols", reading);
  const smiles = new Map<number, Pillar & { readonly entries: Map<number, Entry> }>();
  pillars.forEach((pillar, at) => {
    const smile = smiles.get(timeKey(pillar)) ?? { ...pillar, entries: new Map<number, Entry>() };
    smiles.set(timeKey(pillar), smile);
    putOnce(smile.entries, levels[at], { value: vols[at], cell: quotes.values.cells[at] }, "time and strike");
  });

  const ascending = [...smiles.values()].sort((a, b) => a.years - b.years);
  const [times, strikes] = [ascending.map(({ time }) => time), [...new Set(levels)].sort((a, b) => a - b)];
  const rows = ascending.map(({ entries }) => strikes.map((strike) => entries.get(strike)?.value ?? null));
  const full = rows.map((row) => row.filter((vol) => vol !== null));
  if (!isLocal(table, quotes, reading)) {
    return strikes.length === 1 && strikes[0] === reading.asset.spot
      ? { times, implied: full.flat() }
      : { times, strikes, implied: rows };
  }
  const gap = rows.findIndex((row) => row.includes(null));
  if (gap < 0) return { times, spots: strikes, values: full };
  throw new InputError(
    `it has no local vol for the time ${times[gap]} and the spot ${strikes[rows[gap].indexOf(null)]}. Fill in every cell.`,
  );
}

/** Smiles, a term structure, a table of local vols, or one number if the file has no times. */
export function readVols(table: Table, reading: AssetReading): VolsSpec {
  const columns = ownColumns(table, reading);
  const grid = gridIn(columns, reading);
  if (grid) return surfaceOf(table, columns, grid, reading);
  const { holds } = reading.reference;
  const series = seriesIn(columns, holds === "localVol" ? [holds, "implied"] : ["implied", "localVol"], reading);
  const { times, strikes, values } = series;
  if (strikes) {
    if (!times) refuseAt(strikes.cell, 'there are strikes but no times. Add a column headed "Expiry".');
    return surfaceOf(table, columns, { times, strikes, values }, reading);
  }
  const vols = volsIn(values, reading);
  if (!times) return onlyValue(series, vols);
  const term = inOrder(series, vols, reading);
  return isLocal(table, { times, strikes: times, values }, reading)
    ? { times: term.times, spots: [reading.asset.spot], values: term.values.map((vol) => [vol]) }
    : { times: term.times, implied: term.values };
}
