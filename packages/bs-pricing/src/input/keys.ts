// For the parts of a spec that are rearranged before they are read.
import { isKeyed } from "./readers";
import { sameWord } from "./suggest";

export type Keyed = Readonly<Record<string, unknown>>;

/** Keys may be in any letter case, and a null counts as absent. */
export function fieldIn(fields: unknown, key: string): unknown {
  return isKeyed(fields) ? (fields[sameWord(key, Object.keys(fields)) ?? key] ?? undefined) : undefined;
}

export function withValue(fields: Keyed, key: string, value: unknown): Keyed {
  return { ...fields, [sameWord(key, Object.keys(fields)) ?? key]: value };
}
