/** A number to a few digits, for a message. */
export function brief(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}

/** "a, b or c". A long list is cut short. */
export function listed(words: readonly string[], conjunction: "and" | "or"): string {
  if (words.length > 16) return `${words.slice(0, 15).join(", ")} ${conjunction} ${words.length - 15} more`;
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

/** "1 asset", "3 assets". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : plural}`;
}

/** Any input, in a few words that are safe to print. */
export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a list" : value instanceof Date ? "a date" : "a set of keys";
}
