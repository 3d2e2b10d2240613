import {
  dateOfTime,
  describeMarket,
  describeSurface,
  type Market,
  type Surface,
  type ValidSpec,
} from "@fullgrid/bs-pricing";
import { ExitCode } from "../exit-code";
import { readSurface } from "../io/surface-file";
import { print, printJson } from "../io/terminal";
import type { JsonFlag } from "../options/flags";
import { termColumns } from "../print/market";
import { count, formatBytes } from "../print/numbers";
import { coverageFacts, regionColumns } from "../print/surface";
import { type Fact, facts, table } from "../print/table";
import { assetColumns, greekErrorsFact, headline, methodFact, pairTable, priceWithError } from "../print/valuation";

function storageFacts(surface: Surface, bytes: number): Fact[] {
  const { gridSizes, gridPoints, ranks, parameters } = describeSurface(surface);
  const points = gridPoints < 1e15 ? count(gridPoints, "point") : `${gridPoints.toExponential(1)} points`;
  const byState = ranks.map((state) => state.join(" ")).join("; ");
  return [
    ["Grid", gridSizes.length > 0 ? `${gridSizes.join(" × ")} = ${points}` : undefined],
    ["Ranks", byState || undefined],
    ["Size", `${count(parameters, "number")} in ${formatBytes(bytes)}`],
  ];
}

const IN_TABLES = ["names", "spots", "vols", "dividends", "quanto", "correlation"];
const TIME_FIELD = /^(maturity|times?|.*Times)$/;
/** A longer list, such as one of daily fixings, would fill the screen. --json has all of it. */
const MOST_TIMES = 60;

function abridged(times: readonly unknown[]): readonly unknown[] {
  return times.length > MOST_TIMES ? [...times.slice(0, 2), `… ${times.length - 3} more …`, times.at(-1)] : times;
}

/** The assets' entries that a cell can only sum up. Smiles and tables of vols are too large, and are left to --json. */
function schedulesOf({ spots, vols, dividends, quanto }: Market): [field: string, value: unknown][] {
  return spots.flatMap((_, asset) => {
    const [vol, rate] = [vols[asset], quanto?.[asset]?.rate];
    const entries: [string, unknown][] = [
      [`vols[${asset}]`, typeof vol === "object" && !("values" in vol || "strikes" in vol) ? vol : undefined],
      [`dividends[${asset}]`, dividends[asset]],
      [`quanto[${asset}].rate`, rate],
    ];
    return entries.filter(([, value]) => typeof value === "object");
  });
}

/** Each field of the spec that the table of assets leaves out, under its own name. */
function specFacts({ market, contract, solver }: ValidSpec): Fact[] {
  const asDate = (time: unknown): unknown => (typeof time === "number" ? dateOfTime(time, market) : undefined) ?? time;
  const withDates = (key: string, value: unknown): unknown => {
    if (key === "cash" && Array.isArray(value)) return abridged(value);
    return TIME_FIELD.test(key) ? (Array.isArray(value) ? abridged(value).map(asDate) : asDate(value)) : value;
  };
  const text = (key: string, value: unknown): string => {
    const shown = withDates(key, value);
    return typeof shown === "string" ? shown : JSON.stringify(shown, withDates);
  };
  const others = [...Object.entries(market).filter(([key]) => !IN_TABLES.includes(key)), ...schedulesOf(market)];
  return Object.entries({ market: Object.fromEntries(others), contract, solver }).flatMap(([section, fields]) =>
    Object.entries(fields).map(([key, value]): Fact => [`${section}.${key}`, text(key, value)]),
  );
}

function tables(surface: Surface, bytes: number): string[] {
  const { spec, result } = surface;
  const { names, spots, correlation } = spec.market;
  const price: Fact = ["Price", priceWithError(result)];
  return [
    headline(spec),
    facts([
      price,
      greekErrorsFact(result),
      ...coverageFacts(surface),
      methodFact(result),
      ...storageFacts(surface, bytes),
    ]),
    table([
      ...assetColumns(names, spots),
      ...termColumns(describeMarket({ market: spec.market }).assets),
      ...regionColumns(surface),
    ]),
    pairTable("Correlation", names, correlation),
    facts(specFacts(spec)),
  ];
}

export async function run(path: string, flags: JsonFlag): Promise<ExitCode> {
  const { surface, bytes } = await readSurface(path);
  const { spec, region, regionError, result } = surface;
  if (flags.json) printJson({ spec, region, regionError, ...result, ...describeSurface(surface), bytes: bytes.length });
  else print(...tables(surface, bytes.length));
  return ExitCode.done;
}
