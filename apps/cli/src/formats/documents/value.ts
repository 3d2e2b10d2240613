import { InputError } from "@fullgrid/bs-pricing";
import { commaFault, type SplitNumber, splitNumberIn } from "./commas";
import { EXPANDED_VALUES, NESTING, TOO_DEEP } from "./limits";
import { isScalar, type List, type Mapping, type Pair, placeIn, refuseIn, type Source, type Tree } from "./tree";

/** The keys whose values are names, and keep their text: 0001, 1E5 and TRUE may all be tickers. */
const LABEL = /^\s*(id|names?|assets?|column|file)\s*$/i;

/** In a YAML tree, the key that merges other mappings in. No document can hold it as text. */
export const MERGE_KEY = "\0<<";

/** No market has more keys, and searching a long mapping once for each of its lists would be quadratic. */
const MARKET_KEYS = 20;

interface ValueOptions {
  /** Whether the text is spaced as people type it. Without that, 4,500 in a list can only be two numbers. */
  readonly isSpaced: boolean;
}

/** An anchor's value, and how many values it stands for and how deep they go. */
interface Anchored {
  readonly tree: Tree;
  readonly value: unknown;
  readonly size: number;
  readonly height: number;
}

const splitLists = new WeakMap<object, () => string>();

/** What to add to a complaint about a list of a document, if a comma may have split one of its numbers. */
export function commaHint(list: unknown): string | undefined {
  return Array.isArray(list) ? splitLists.get(list)?.() : undefined;
}

/** A tree's value. An alias shares its anchor's, so the time is linear in the text. */
export function valueOf(root: Tree, source: Source, { isSpaced }: ValueOptions): unknown {
  const anchors = new Map<string, Anchored>();
  /** An object puts keys such as 7203 first and in ascending order, however they were written. */
  const keyOrders = new Map<unknown, string[]>();
  let [count, deepest] = [0, 0];

  function grow(size: number, depth: number): void {
    deepest = Math.max(deepest, depth);
    if (depth > NESTING) throw new InputError(`with its aliases, ${TOO_DEEP}`);
    if ((count += size) > EXPANDED_VALUES)
      throw new InputError(`its aliases stand for more than ${EXPANDED_VALUES / 1e6} million values. Use fewer.`);
  }

  /** `siblings` are the pairs beside the one that it is the value of. */
  function read(tree: Tree, depth: number, isLabel: boolean, siblings: readonly Pair[] = []): unknown {
    grow(1, depth);
    if (typeof tree !== "object") return tree;
    switch (tree.kind) {
      case "spelled":
        return isLabel && tree.value !== null ? tree.text : tree.value;
      case "anchor": {
        const [before, outer] = [count, deepest];
        deepest = depth;
        const value = read(tree.tree, depth, isLabel, siblings);
        anchors.set(tree.name, { tree: tree.tree, value, size: count - before, height: deepest - depth });
        deepest = Math.max(deepest, outer);
        return value;
      }
      case "alias": {
        const anchor =
          anchors.get(tree.name) ??
          refuseIn(source, tree.offset, `the alias *${tree.name} has no finished anchor &${tree.name} before it.`);
        if (isLabel && isScalar(anchor.tree)) return read(anchor.tree, depth, true);
        grow(anchor.size, depth + anchor.height);
        return anchor.value;
      }
      case "list":
        return isLabel ? tree.items.map((item) => labelOf(item, depth + 1)) : listOf(tree, depth + 1, siblings);
      case "mapping":
        return fieldsOf(tree, depth + 1);
    }
  }

  /** In a list of names even NULL is one. */
  function labelOf(tree: Tree, depth: number): unknown {
    return typeof tree === "object" && tree.kind === "spelled" && tree.text === "NULL"
      ? tree.text
      : read(tree, depth, true);
  }

  function splitIn({ span }: List, siblings: readonly Pair[]): SplitNumber | undefined {
    const inMarket = siblings.length <= MARKET_KEYS && siblings.some(({ key }) => /^vols$/i.test(key));
    const split = isSpaced && span ? splitNumberIn(source.text.slice(...span), inMarket) : undefined;
    return split && span && { ...split, offset: span[0] + split.offset };
  }

  function listOf(list: List, depth: number, siblings: readonly Pair[]): unknown[] {
    const values = list.items.map((item) => read(item, depth, false));
    const split = splitIn(list, siblings);
    if (!split) return values;
    // The validator compares lengths, so a clear list of the same length shows that the commas are what they seem.
    const confirms = ({ key, value: tree }: Pair): boolean =>
      typeof tree === "object" &&
      tree.kind === "list" &&
      tree.items.length === values.length &&
      !/^holidays$/i.test(key) &&
      (LABEL.test(key) || (splitIn(tree, siblings)?.odds ?? "possible") === "possible");
    const fault = commaFault(split.text, true);
    if (split.odds === "certain" || (split.odds === "likely" && !siblings.some(confirms)))
      refuseIn(source, split.offset, fault);
    splitLists.set(values, () => `At ${placeIn(source, split.offset)}, ${commaFault(split.text, false)}`);
    return values;
  }

  function fieldsOf({ items }: Mapping, depth: number): Record<string, unknown> {
    const [own, merged] = [new Map<string, unknown>(), new Map<string, unknown>()];
    for (const { key, offset, value: tree } of items) {
      if (own.has(key)) refuseIn(source, offset, `"${key}" is given twice. Remove one.`);
      const value = read(tree, depth, LABEL.test(key), items);
      if (key !== MERGE_KEY) own.set(key, value);
      else {
        for (const fields of [value].flat()) {
          if (typeof fields !== "object" || fields === null)
            refuseIn(source, offset, "a merge key needs a mapping, or the alias of one.");
          for (const [name, entry] of Object.entries(fields)) if (!merged.has(name)) merged.set(name, entry);
        }
      }
    }
    const entries = merged.size > 0 ? new Map([...merged, ...own]) : own;
    const [fields, keys] = [Object.fromEntries(entries), [...entries.keys()]];
    if (keys.some((key) => /^\d+$/.test(key))) keyOrders.set(fields, keys);
    // The keys of a market's spots give the order of its assets.
    const field = (name: string): unknown => entries.get(keys.find((key) => key.toLowerCase() === name) ?? name);
    const names = keyOrders.get(field("spots"));
    return names && !field("names") ? { ...fields, names } : fields;
  }

  return read(root, 0, false);
}
