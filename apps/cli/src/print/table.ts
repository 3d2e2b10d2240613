import { eastAsianWidth } from "get-east-asian-width";
import { formatLike } from "./numbers";

export interface Column {
  readonly title: string;
  readonly cells: readonly string[];
  readonly alignLeft?: boolean;
}

const GAP = "  ";

function widthOf(text: string): number {
  const visible = [...text.replace(/\p{Mark}/gu, "")];
  return visible.reduce((width, character) => width + eastAsianWidth(character.codePointAt(0) ?? 0), 0);
}

/** A column's lines, title first, all of one width. */
function pad({ title, cells, alignLeft }: Column): string[] {
  const lines = [title, ...cells];
  const width = lines.reduce((most, line) => Math.max(most, widthOf(line)), 0);
  return lines.map((line) => {
    const padding = " ".repeat(width - widthOf(line));
    return alignLeft ? line + padding : padding + line;
  });
}

function sideBySide(columns: readonly (readonly string[])[]): string {
  const row = (at: number): string => columns.map((lines) => lines[at]).join(GAP);
  return columns[0].map((_, at) => row(at).trimEnd()).join("\n");
}

/** Columns under their titles. A table too wide for the terminal goes on below, with its first column repeated. */
export function table(columns: readonly Column[], width = process.stdout.columns || 120): string {
  const [labels, ...rest] = columns.map(pad);
  const blocks = [[labels]];
  for (const column of rest) {
    const block = blocks[blocks.length - 1];
    const needed = widthOf([...block, column].map(([title]) => title).join(GAP));
    if (needed > width && block.length > 1) blocks.push([labels, column]);
    else block.push(column);
  }
  return blocks.map(sideBySide).join("\n\n");
}

export function textColumn(title: string, cells: readonly string[]): Column {
  return { title, cells, alignLeft: true };
}

export function numberColumn(title: string, values: readonly number[], digits?: number): Column {
  return { title, cells: values.map(formatLike(values, digits)) };
}

export function matrixTable(
  title: string,
  names: readonly string[],
  matrix: readonly (readonly number[])[],
  format = formatLike(matrix.flat()),
): string {
  const columns = names.map((name, j) => ({ title: name, cells: matrix.map((row) => format(row[j])) }));
  return table([textColumn(title, names), ...columns]);
}

export type Fact = readonly [label: string, value: string | undefined];

/** Labelled values, one per line. Those without a value are left out. */
export function facts(entries: readonly Fact[]): string {
  const given = entries.filter(([, value]) => value !== undefined);
  const width = Math.max(...given.map(([label]) => label.length));
  return given.map(([label, value]) => label.padEnd(width) + GAP + value).join("\n");
}
