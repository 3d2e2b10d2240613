import { InputError } from "@fullgrid/bs-pricing";
import type { CsvRecord } from "./records";

/** A header without what people vary freely: case, spacing, quotes, and a comment mark in front. */
export function fold(header: string): string {
  return header
    .normalize("NFKC")
    .replace(/^\s*#|[\s_"\p{Cf}-]/gu, "")
    .toLowerCase();
}

/** The columns that bear a name. One that is spelt exactly so wins over those that are only alike. */
export function columnsNamed({ cells }: CsvRecord, name: string): number[] {
  const where = (test: (cell: string) => boolean): number[] => cells.flatMap((cell, at) => (test(cell) ? [at] : []));
  const exact = where((cell) => cell.trim() === name);
  const folded = fold(name);
  return exact.length > 0 || folded === "" ? exact : where((cell) => fold(cell) === folded);
}

/** The one column that bears any of the names, if there is one. */
export function findColumn(header: CsvRecord, names: readonly string[], mend: string): number | undefined {
  const columns = names.map((name) => columnsNamed(header, name)).find((found) => found.length > 0) ?? [];
  if (columns.length <= 1) return columns.at(0);
  const numbers = columns.map((column) => column + 1).join(" and ");
  throw new InputError(`line ${header.line}: columns ${numbers} could each be ${names[0]}. ${mend}`);
}

/** S1, S2, ... for assets in order. None where they would mislead, as for S3 and S1 out of a larger market. */
export function numberedNames(names: readonly string[]): string[] | undefined {
  const numbered = names.map((_, asset) => `S${asset + 1}`);
  return names.some((name, asset) => /^s\d+$/i.test(name) && name.toUpperCase() !== numbered[asset])
    ? undefined
    : numbered;
}
