import { writePath, type Path } from "../path";
import type { Task } from "../task";

/** Whole fibres of one mode: every `near` path, then every index, then every `far` path, the last varying fastest. */
export interface Block {
  readonly near: readonly Path[];
  readonly far: readonly Path[];
}

/** The tensor that a cross approximates. */
export interface Source {
  /** The entries at point-major indices. */
  entries(points: Int32Array): Task<Float64Array>;
  /** The entries of the blocks, one block after another. */
  blocks(blocks: readonly Block[]): Task<Float64Array>;
}

export function entryCount(blocks: readonly Block[], sizes: readonly number[]): number {
  return blocks.reduce((sum, { near, far }) => sum + near.length * sizes[near[0].nextMode] * far.length, 0);
}

/** The point-major indices of the entries of blocks. */
export function pointsOf(blocks: readonly Block[], sizes: readonly number[]): Int32Array {
  const modes = sizes.length;
  const points = new Int32Array(entryCount(blocks, sizes) * modes);
  let at = 0;
  for (const { near, far } of blocks) {
    const mode = near[0].nextMode;
    const row = new Int32Array(far.length * modes);
    far.forEach((path, place) => writePath(path, row, place * modes));
    for (const path of near) {
      for (let start = 0; start < row.length; start += modes) writePath(path, row, start);
      for (let index = 0; index < sizes[mode]; index++, at += row.length) {
        for (let start = mode; start < row.length; start += modes) row[start] = index;
        points.set(row, at);
      }
    }
  }
  return points;
}

export function pointAt(points: Int32Array, place: number, modes: number): Int32Array {
  return points.slice(place * modes, (place + 1) * modes);
}
