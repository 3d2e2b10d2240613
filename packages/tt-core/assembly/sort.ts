import { at, get, swap, swapEntries } from "./vector";

/** Sorts the values, largest first, and with them the columns of the square U and V. A null V is left out. */
export function sortDescending(n: i32, values: usize, u: usize, v: usize): void {
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (get(values, i) > get(values, best)) best = i;
    if (best === j) continue;
    swapEntries(at(values, j), at(values, best));
    swap(n, at(u, j * n), at(u, best * n));
    if (v) swap(n, at(v, j * n), at(v, best * n));
  }
}
