import { InputError } from "@fullgrid/bs-pricing";
import { isQuantity, placeOf, quoted, refuseAt } from "../cells/cell";
import { type Holds, settleBy } from "../reference";
import { nameKey } from "../sheet";
import type { Column } from "./columns";
import { NotListed, someOf, type TableReading } from "./reading";

/** The column that holds the values. `roles` are what they may be, the likeliest first. */
export function valuesAmong(
  columns: readonly Column[],
  roles: readonly Holds[],
  { reference, asset, warn }: TableReading,
): Column {
  const chosen = columns.find((column) => column.chosen);
  if (chosen) return chosen;
  const headers = (some: readonly Column[]): string[] => some.map(({ cell }) => cell.text || `column ${cell.column}`);
  if (reference.column !== undefined)
    throw new InputError(`no column is headed "${reference.column}". It has ${someOf(headers(columns))}.`);

  const numeric = columns.filter(
    ({ role, cells }) => roles.some((each) => each === role) || cells.some(({ text }) => isQuantity(text)),
  );
  const named = [...roles, "quote"]
    .map((role) => numeric.filter((column) => column.role === role))
    .find((found) => found.length > 0);
  const candidates = named ?? numeric.filter(({ role }) => !role || reference.holds);
  const own = candidates.filter(({ title }) => asset && ` ${title} `.includes(` ${nameKey(asset.name)} `));
  const mid = candidates.filter(({ title }) => /\bmid\b/.test(title));
  const [column, other] = [own, mid].find(({ length }) => length === 1) ?? candidates;
  if (!column) {
    if (numeric.length === 0) throw new InputError("it has no column of values. Check that it is the right file.");
    const mend = `Check that it is the right file. If it is: ${settleBy("holds", ...roles.slice(0, 2))}`;
    refuseAt(numeric[0].cell, `${quoted(numeric[0].cell)} is not what is read here. ${mend}`);
  }
  const isStranger = !named && column.cell.text !== "";
  if (isStranger && (reference.name !== undefined || asset?.sharesFile)) {
    throw new NotListed(
      `line ${column.cell.line}: no column is for ${reference.name ?? asset?.name}. It has ${someOf(headers(candidates))}.`,
    );
  }
  if (other) {
    const mend = column.cell.text === "" ? "Add a header row." : settleBy("column", column.cell.text, other.cell.text);
    refuseAt(other.cell, `the values may be in any of ${someOf(headers(candidates))}. ${mend}`);
  }
  if (isStranger && !reference.holds)
    warn(
      `${placeOf(column.cell)}: the values are taken from ${quoted(column.cell)}. To confirm: ${settleBy("column", column.cell.text)}`,
    );
  return column;
}
