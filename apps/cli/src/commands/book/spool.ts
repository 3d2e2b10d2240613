import { randomUUID } from "node:crypto";
import { createReadStream, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isFields } from "../../formats/documents/document";
import { attempt } from "../../io/file-error";

/** JSON that does not depend on the order of keys, and keeps the numbers that JSON would turn into null. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (typeof item === "number" && !Number.isFinite(item)) return String(item);
    return isFields(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  });
}

/** Items that wait in a temporary file, where they take no memory. */
export interface Spool<Item> {
  readonly add: (item: Item) => void;
  /** In the order in which they were added. It can be gone through once. */
  readonly items: () => AsyncGenerator<Item>;
}

export function openSpool<Item>(): Spool<Item> {
  const path = join(tmpdir(), `fullgrid-${randomUUID()}`);
  const fd = attempt("write to", path, () => openSync(path, "wx+", 0o600));
  // Without a name, the file goes when the process does, however that ends.
  rmSync(path);

  async function* items(): AsyncGenerator<Item> {
    let rest = "";
    for await (const piece of createReadStream(path, { fd, start: 0, encoding: "utf8" })) {
      const lines = (rest + piece).split("\n");
      rest = lines.pop() ?? "";
      yield* lines.map((line) => JSON.parse(line) as Item);
    }
  }
  return { add: (item) => attempt("write to", path, () => writeFileSync(fd, `${canonicalJson(item)}\n`)), items };
}
