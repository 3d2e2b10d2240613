// Columns that name no asset are read in order, unless anything in the file speaks against that.
import { InputError } from "@fullgrid/bs-pricing";
import { count } from "../../print/numbers";
import { THOUSANDS_MEND } from "../csv/open";
import { type CsvRecord, isFilled } from "../csv/records";
import { cellText, isQuantity } from "../market/cells/cell";
import { isComment, lettersOf, textsOf } from "../market/sheet";
import { wordsOf } from "../market/table/roles";
import { Likeness, namedColumns, namerOf } from "./names";
import { CHOOSE, type Parts, widthOf } from "./parts";
import { isLabelTitle, namesAnInput } from "./unused";

/** Fewer letters in common than this are chance. */
const TELLING_LETTERS = 3;

/** A header that names some assets but not all is more likely a slip than a list in order. */
function refusePartialHeader(header: CsvRecord, rows: readonly CsvRecord[], names: readonly string[]): void {
  const named = namedColumns(header, rows, names);
  const missing = names.filter((_, asset) => named[asset].length === 0);
  if (named.flat().every(({ likeness }) => likeness === Likeness.numbered)) return;
  const found = `the header (${header.cells.filter(isFilled).join(", ")})`;
  throw new InputError(
    `line ${header.line}: ${found} has no column for ${missing.join(", ")}. Correct it, or pass --columns.`,
  );
}

/** Whether one may be short for the other, as MSFT is for Microsoft. */
function abbreviates(title: string, name: string): boolean {
  const [short, long] = [title, name].map(lettersOf).sort((a, b) => a.length - b.length);
  const inTurn = new RegExp(`^${[...short].join(".*?")}`, "u");
  return short.length >= TELLING_LETTERS && inTurn.test(long);
}

function ascends(numbers: readonly number[]): boolean {
  return numbers.every((number, at) => at === 0 || number >= numbers[at - 1]);
}

/** Whether the titles point to another order than that of the names: by their letters, their initials or their numbers. */
function suggestsOtherOrder(titles: readonly string[], names: readonly string[]): boolean {
  const isMisplaced = (title: string, at: number): boolean =>
    !abbreviates(title, names[at]) && names.some((name) => abbreviates(title, name));
  const [own, wanted] = [titles, names].map((texts) => texts.map((text) => lettersOf(text).slice(0, 1)));
  const hasOtherInitials = own.join() !== wanted.join() && own.toSorted().join() === wanted.toSorted().join();
  const parts = titles.map((title) => /^(\D+?)(\d+)$/.exec(lettersOf(title)));
  const isSeries = parts.every((part) => part && part[1] === parts[0]?.[1]);
  return titles.some(isMisplaced) || hasOtherInitials || (isSeries && !ascends(parts.map((part) => Number(part?.[2]))));
}

/** Such as the comment "# columns: BOLT ACME". */
function listsOtherOrder({ cells }: CsvRecord, names: readonly string[]): boolean {
  const namer = namerOf(names);
  const mentioned = new Set(
    cells.flatMap((cell) => cell.split(/[\s,;|]+/)).flatMap((word) => namer(word)?.asset ?? []),
  );
  return mentioned.size === names.length && !ascends([...mentioned]);
}

function numberColumns(parts: Parts, assets: number): number[] {
  const all = Array.from({ length: widthOf(parts) }, (_, at) => at);
  const rows = parts.rows.filter(({ cells }) => !isComment(cells[0]) || cells.slice(1).some(isQuantity));
  const holdsNumbers = (at: number): boolean => {
    const filled = rows.map(({ cells }) => cellText(cells[at])).filter(isFilled);
    return filled.length > 0 && 2 * filled.filter(isQuantity).length >= filled.length;
  };
  const titles = parts.header ? textsOf(parts.header) : [];
  const isOther = (at: number): boolean =>
    titles.length > 0 &&
    (namesAnInput(wordsOf(titles[at])) || (at === 0 && all.length > 1 && isLabelTitle(titles[at])));
  const candidates = all.filter((at) => !isOther(at));
  return candidates.length === assets ? candidates : candidates.filter(holdsNumbers);
}

/** @throws InputError unless there is one column of numbers for each asset, and no sign of another order. */
export function columnsInOrder(sample: readonly CsvRecord[], parts: Parts, names: readonly string[]): number[] {
  const { header, rows } = parts;
  const above = sample.filter(({ line }) => line < (rows.at(0)?.line ?? Infinity));
  const last = above.at(-1);
  if (last && last.cells.length > 1) refusePartialHeader(last, rows, names);

  const columns = numberColumns(parts, names.length);
  if (columns.length !== names.length) {
    const needed = `the surface has ${count(names.length, "asset")} (${names.join(", ")})`;
    const mend =
      columns.length > names.length ? `${CHOOSE} ${THOUSANDS_MEND}.` : "Add the missing spots, or pass --delimiter.";
    throw new InputError(
      `it has ${count(columns.length, "column")} of numbers and no asset's name, but ${needed}. ${mend}`,
    );
  }
  const titles = columns.map((at) => cellText(header?.cells[at]));
  const contrary =
    header && suggestsOtherOrder(titles, names) ? header : above.find((row) => listsOtherOrder(row, names));
  if (!contrary) return columns;
  const fact = `"${contrary.cells.filter(isFilled).join(", ")}" suggests another order than ${names.join(", ")}`;
  throw new InputError(`line ${contrary.line}: ${fact}. Head each column with its asset's name, or pass --columns.`);
}
