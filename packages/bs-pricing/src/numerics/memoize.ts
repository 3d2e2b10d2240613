/** Keeps a function's last result, for as long as its arguments stay the same. */
export function memoizeLast<Key extends unknown[], Value>(compute: (...key: Key) => Value): (...key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (...key) => {
    if (!last?.key.every((part, k) => part === key[k])) last = { key, value: compute(...key) };
    return last.value;
  };
}
