import { instantiateKernels, type Address, type Kernels } from "./kernels";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;

/** WebAssembly memory cannot shrink, so a workspace that one huge call stretched beyond this is replaced. */
const KEPT_BYTES = 256 * 2 ** 20;

/**
 * The kernels and their memory, which is handed out as a stack and freed all at once when the next call starts.
 * Allocating can replace `heap` and `integers`, so do not hold a view across it.
 */
export class Workspace {
  readonly kernels: Kernels = instantiateKernels();
  heap = new Float64Array(this.kernels.memory.buffer);
  integers = new Int32Array(this.kernels.memory.buffer);
  private readonly base = Math.ceil(this.kernels.heapBase() / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
  private top = this.base;

  reset(): this {
    this.top = this.base;
    return this;
  }

  /** Room for `count` doubles, which hold whatever the last call left. */
  allocate(count: number): Address {
    const address = this.top;
    this.top += Math.ceil((8 * count) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    if (this.top > this.heap.byteLength) this.grow();
    return address;
  }

  put(data: Float64Array): Address {
    const address = this.allocate(data.length);
    this.heap.set(data, address / 8);
    return address;
  }

  view(address: Address, count: number): Float64Array {
    return this.heap.subarray(address / 8, address / 8 + count);
  }

  take(address: Address, count: number): Float64Array {
    return this.heap.slice(address / 8, address / 8 + count);
  }

  transposed(lines: number, length: number, from: Address): Address {
    const to = this.allocate(lines * length);
    this.kernels.transpose(lines, length, from, to);
    return to;
  }

  private grow(): void {
    const { memory } = this.kernels;
    try {
      memory.grow(Math.ceil((this.top - this.heap.byteLength) / PAGE_BYTES));
    } catch (cause) {
      const needed = `${Math.ceil(this.top / 2 ** 20)} MB`;
      const mend = "Lower the ranks, or raise any limit on address space (`ulimit -v`).";
      throw new RangeError(`A dense kernel needs ${needed}, more than WebAssembly gives. ${mend}`, { cause });
    }
    this.heap = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }
}

let shared: Workspace | undefined;

/** The one workspace, emptied. Whatever an earlier caller held in it is gone. */
export function workspace(): Workspace {
  if (!shared) keepFreedPages();
  if (!shared || shared.heap.byteLength > KEPT_BYTES) shared = new Workspace();
  return shared.reset();
}

/**
 * glibc returns a large freed block to the system, so every large result would be faulted in page by page, which can
 * cost more than computing it. Once it has seen a block freed it keeps blocks up to that size (mallopt(3),
 * M_MMAP_THRESHOLD). This one is never touched, so it takes no memory, and elsewhere it does nothing.
 */
function keepFreedPages(): void {
  void new ArrayBuffer(30 * 2 ** 20);
}
