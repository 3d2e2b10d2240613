export async function collect<T>(source: AsyncIterable<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const item of source) items.push(item);
  return items;
}

export interface Peeked<T> {
  readonly head: readonly T[];
  /** The whole source again, head included. */
  readonly all: AsyncGenerator<T>;
}

/** Looks at the first chunks of a source, until they hold `length` in all, without using them up. */
export async function peek<T extends { length: number }>(
  source: AsyncGenerator<T>,
  length: number,
): Promise<Peeked<T>> {
  const head: T[] = [];
  for (let total = 0; total < length;) {
    const next = await source.next();
    if (next.done) break;
    head.push(next.value);
    total += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* head;
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return { head, all: all() };
}
