/** Keeps a function's last result, for as long as its arguments stay the same. */
export function memoizeLast<Key extends unknown[], Value>(compute: (...key: Key) => Value): (...key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (...key) => {
    if (!last?.key.every((part, k) => part === key[k])) last = { key, value: compute(...key) };
    return last.value;
  };
}

/** Keeps every result of a function of one key. */
export function memoized<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
