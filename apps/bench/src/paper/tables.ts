import type { PriceResult } from "@fullgrid/bs-pricing";
import { longstaffSchwartz, type OptionTerms, type Reference, referencePrice } from "@fullgrid/references";
import { formatError, formatMegabytes, formatRatio, formatSeconds, quick, type Table } from "../harness";
import { measureCommand } from "../harness/command";
import { GRIDS, marketOf, type PrintedTable, putOf, TABLES } from "./printed";
import { beside, BUDGET, type Findings, type Section } from "./section";

interface Row extends Pick<PriceResult, "price" | "seconds" | "maxRank" | "details" | "converged"> {
  readonly assets: number;
  readonly bits: number;
  readonly peakMegabytes: number | null;
  readonly reference: Reference;
  readonly printed: { readonly error: number; readonly seconds: number; readonly exerciseSeconds?: number };
}

/** The four tables on 3 to 5 assets, a section each. A row is one run of the built command. */
export const tables: Record<string, Section> = Object.fromEntries(
  TABLES.map((table) => {
    const name = `${table.exercise}-${table.payoff}`;
    const section = (): Findings => {
      const rows = rowsOf(table, () => true);
      return { data: rows, tables: { [name]: tableOf(rows) } };
    };
    return [name, section];
  }),
);

/** The twelve contracts on their finest grids. It writes nothing, as the four tables hold the same rows. */
export function twelve(): Findings {
  const printed = TABLES.map((table) => [table.name, tableOf(rowsOf(table, ({ finer }) => finer))] as const);
  return { partial: true, data: null, tables: Object.fromEntries(printed) };
}

function rowsOf(table: PrintedTable, wanted: (grid: (typeof GRIDS)[number]) => boolean): Row[] {
  const references = new Map<number, Reference>();
  const grids = GRIDS.filter(wanted).slice(0, quick ? 1 : undefined);
  return grids.map((grid) => {
    const [{ assets, bits, finer }, row] = [grid, GRIDS.indexOf(grid)];
    const contract = putOf(assets, table.payoff, table.exercise);
    const solver = { method: "time-stepping", bits: quick ? 5 : bits, budget: BUDGET };
    console.error(`  ${table.name}, ${assets} assets, ${solver.bits} bits`);
    const input = JSON.stringify({ market: marketOf(assets), contract, solver });
    const { stdout, peakMegabytes } = measureCommand(["price", "-", "--json"], { input });
    const { price, seconds, maxRank, details, converged } = JSON.parse(stdout) as PriceResult;
    const reference = references.get(assets) ?? referenceOf(assets, contract);
    references.set(assets, reference);
    const error = table.error + (finer ? 0 : 0.01);
    const printed = { error, seconds: table.seconds[row], exerciseSeconds: table.exerciseSeconds?.[row] };
    return {
      assets,
      bits: solver.bits,
      price,
      seconds,
      maxRank,
      details,
      converged,
      peakMegabytes,
      reference,
      printed,
    };
  });
}

/** No dense grid fits an American worst-of on more than three assets, so there the reference is Longstaff-Schwartz, as in the paper. */
function referenceOf(assets: number, contract: OptionTerms): Reference {
  const market = marketOf(assets);
  if (contract.exercise === "european") return referencePrice(market, contract, { tolerance: 1e-4 });
  if (quick) return longstaffSchwartz(market, contract, { paths: 4000, dates: 10 });
  if (contract.payoff === "min" && assets > 3) return longstaffSchwartz(market, contract, { paths: 2e5, dates: 50 });
  return referencePrice(market, contract, { tolerance: 1e-3 });
}

function tableOf(rows: readonly Row[]): Table {
  const early = rows.some(({ details }) => details.exerciseSeconds > 0);
  const methods = rows.map(({ assets, reference }) => `${assets} assets, ${reference.method}`);
  return {
    columns: [
      ...["Assets", "Bits", "Price", "Reference", "Error", "Time"],
      ...(early ? ["Early exercise"] : []),
      ...["Speed-up", "Steps", "Rank", "Memory"],
    ],
    rows: rows.map((row) => {
      const { price, reference, printed, seconds } = row;
      return [
        row.assets,
        row.bits,
        price.toFixed(5) + (row.converged ? "" : ", not converged"),
        `${reference.price.toFixed(5)} ± ${formatError(reference.uncertainty)}`,
        beside(formatError(Math.abs(price / reference.price - 1)), `${Math.round(100 * printed.error)}%`),
        beside(formatSeconds(seconds), formatSeconds(printed.seconds)),
        ...(early ? [exerciseCell(row)] : []),
        formatRatio(printed.seconds / seconds),
        row.details.timeSteps,
        row.maxRank,
        formatMegabytes(row.peakMegabytes),
      ];
    }),
    note: `References: ${[...new Set(methods)].join("; ")}.`,
  };
}

function exerciseCell({ details, printed }: Row): string {
  const ours = formatSeconds(details.exerciseSeconds);
  return printed.exerciseSeconds ? beside(ours, formatSeconds(printed.exerciseSeconds)) : ours;
}
