// What the JSON and YAML parsers find, cut down to what its value needs.
import { InputError } from "@fullgrid/bs-pricing";

export type Tree = Plain | Spelled | Alias | Anchor | List | Mapping;

/** A scalar that says all that its text does. */
type Plain = string | number;

/** A scalar whose text would be lost, such as 0001, 1.10 or TRUE. */
interface Spelled {
  readonly kind: "spelled";
  readonly value: unknown;
  readonly text: string;
}

interface Alias {
  readonly kind: "alias";
  readonly name: string;
  readonly offset: number;
}

interface Anchor {
  readonly kind: "anchor";
  readonly name: string;
  readonly tree: Tree;
}

export interface List {
  readonly kind: "list";
  readonly items: Tree[];
  /** The text between its brackets, if it has them and holds only scalars. */
  span?: readonly [start: number, end: number];
}

export interface Mapping {
  readonly kind: "mapping";
  readonly items: Pair[];
}

export interface Pair {
  readonly key: string;
  readonly offset: number;
  readonly value: Tree;
}

/** A document's text, and the number of its first line in its file. */
export interface Source {
  readonly text: string;
  readonly firstLine: number;
}

export function scalarOf(value: unknown, text: string): Tree {
  const isPlain = typeof value === "string" || (typeof value === "number" && String(value) === text);
  return isPlain ? value : { kind: "spelled", value, text };
}

export function isScalar(tree: Tree): tree is Plain | Spelled {
  return typeof tree !== "object" || tree.kind === "spelled";
}

export function placeIn({ text, firstLine }: Source, offset: number): string {
  let [line, start] = [firstLine, 0];
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", start))
    [line, start] = [line + 1, end + 1];
  return `line ${line}, column ${offset - start + 1}`;
}

export function refuseIn(source: Source, offset: number, fault: string): never {
  throw new InputError(`${placeIn(source, offset)}: ${fault}`);
}
