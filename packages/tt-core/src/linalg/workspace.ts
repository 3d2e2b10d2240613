import { instantiateKernels, type Kernels } from "./kernels";
import type { Matrix } from "./matrix";

export class Workspace {
  readonly kernels: Kernels = instantiateKernels();
  heap = new Float64Array(this.kernels.memory.buffer);
  integers = new Int32Array(this.kernels.memory.buffer);
  private readonly base = Math.ceil(this.kernels.heapBase() / 64) * 64;
  private top = this.base;

  reset(): this {
    this.top = this.base;
    return this;
  }

  allocate(count: number): number {
    const address = this.top;
    this.top += Math.ceil(count / 8) * 64;
    if (this.top > this.heap.length * 8) {
      this.kernels.memory.grow(Math.ceil((this.top - this.heap.length * 8) / 65536));
      this.integers = new Int32Array(this.kernels.memory.buffer);
      this.heap = new Float64Array(this.kernels.memory.buffer);
    }
    return address;
  }
  zeros(count: number): number {
    const p = this.allocate(count);
    this.heap.fill(0, p / 8, p / 8 + count);
    return p;
  }
  put(data: Float64Array): number {
    const p = this.allocate(data.length);
    this.heap.set(data, p / 8);
    return p;
  }
  view(address: number, count: number): Float64Array {
    return this.heap.subarray(address / 8, address / 8 + count);
  }
  take(address: number, count: number): Float64Array {
    return this.heap.slice(address / 8, address / 8 + count);
  }
  transposed(lines: number, length: number, from: number): number {
    const to = this.allocate(lines * length);
    this.kernels.transpose(lines, length, from, length, to, lines);
    return to;
  }
  finite(caller: string, a: Matrix, address: number): number {
    const largest = this.kernels.largestMagnitude(a.rows * a.cols, address);
    if (Number.isNaN(largest))
      throw new RangeError(`${caller}: the ${a.rows} × ${a.cols} matrix has an entry that is NaN or infinite.`);
    return largest;
  }
  normalize(caller: string, a: Matrix, address: number): number {
    const largest = this.finite(caller, a, address);
    if (largest === 0 || (largest > 1e-20 && largest < 1e20)) return 1;
    const unit = 2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(largest))));
    this.kernels.scale(a.rows * a.cols, 1 / unit, address);
    return unit;
  }
}
let shared: Workspace | undefined;
export function workspace(): Workspace {
  return (shared ??= new Workspace()).reset();
}
