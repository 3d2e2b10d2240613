// Sharing out a limited address space (`ulimit -v`), which V8 reserves far more of than it uses.
import { setFlagsFromString } from "node:v8";
import { addressSpaceUsed } from "../io/address-space";

const MEGABYTE = 2 ** 20;
const PAGE_BYTES = 2 ** 16;

/** All that a WebAssembly memory can address, and what V8 reserves for one unless it is told less. */
const MOST_KERNEL_BYTES = 4096 * MEGABYTE;
/** A thread's kernels get this part of its space. The rest is for its code, its heap and its typed arrays. */
const KERNEL_SHARE = 1 / 4;
/** The least space in which a thread is started. One takes about 140 MB before it does anything. */
const LEAST_THREAD_BYTES = 768 * MEGABYTE;

/** A thread's room for compiled code. V8's own choice is 512 MB, and all of ours compiles to a few. */
export const CODE_MEGABYTES = 64;

/**
 * Divides what is left of a limit between this thread and as many of `workers` as fit, and returns how many do. It
 * holds for the kernels that are set up after it.
 */
export function shareAddressSpace(limit: number, workers: number): number {
  const free = limit - addressSpaceUsed();
  const fitting = Math.min(workers, Math.max(1, Math.floor(free / LEAST_THREAD_BYTES) - 1));
  const kernelBytes = Math.min(MOST_KERNEL_BYTES, KERNEL_SHARE * Math.max(LEAST_THREAD_BYTES, free / (fitting + 1)));
  setFlagsFromString(`--wasm-max-mem-pages=${Math.floor(kernelBytes / PAGE_BYTES)}`);
  return fitting;
}
