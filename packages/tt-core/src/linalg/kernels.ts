import { BINARY } from "./binary.generated";

/** A byte address in the kernels' memory. */
export type Address = number;

/** WebAssembly passes a truth value as 0 or 1. */
type Flag = number;

/** What assembly/index.ts exports; each is documented there. This is all that another backend would have to offer. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  heapBase(): Address;

  largestMagnitude(n: number, x: Address): number;
  scale(n: number, factor: number, x: Address): void;
  transpose(lines: number, length: number, from: Address, to: Address): void;
  // prettier-ignore
  gemm(
    m: number, n: number, k: number, action: number,
    a: Address, aRow: number, aCol: number,
    b: Address, bRow: number, bCol: number,
    c: Address, cRow: number,
  ): void;

  equilibrate(m: number, n: number, a: Address, divisors: Address): void;
  factorQr(m: number, n: number, a: Address, stride: number, tau: Address): void;
  // prettier-ignore
  factorPivotedQr(
    m: number, n: number, a: Address, stride: number, tau: Address,
    order: Address, tolerance: number, maxRank: number, work: Address,
  ): number;
  extractR(k: number, n: number, a: Address, stride: number, order: Address, r: Address): void;
  formQ(m: number, k: number, a: Address, stride: number, tau: Address): void;

  factorSvd(n: number, a: Address, d: Address, v: Address, wantV: Flag, work: Address): Flag;
  factorEigen(n: number, a: Address, d: Address, v: Address, work: Address): Flag;
  factorCholesky(n: number, a: Address): Flag;

  factorLu(m: number, n: number, a: Address, stride: number, swaps: Address): void;
  swapRows(first: number, end: number, swaps: Address, n: number, a: Address, stride: number): void;
  solveUnitLower(m: number, n: number, l: Address, lStride: number, b: Address, bStride: number): void;
  solveUpper(m: number, n: number, u: Address, uStride: number, b: Address, bStride: number): void;

  // prettier-ignore
  advancePoints(
    count: number, indices: Address, rows: Address, from: Address, to: Address,
    core: Address, left: number, size: number, right: number, work: Address,
  ): void;
  putNodesFirst(left: number, nodes: number, right: number, from: Address, to: Address): void;
  // prettier-ignore
  blendPoints(
    start: number, end: number, count: number, order: Address, vectors: Address, inner: number,
    slices: Address, sliceRow: number, sliceCol: number, width: number, outer: number,
    sets: number, weights: Address, results: Address, work: Address,
  ): void;
  // prettier-ignore
  finishPoints(
    count: number, indices: Address, rows: Address, from: Address, last: Address, rank: number, values: Address,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

function compile(): WebAssembly.Module {
  const text = atob(BINARY);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const mend = "They need WebAssembly with SIMD, and a page's content security policy must allow 'wasm-unsafe-eval'.";
    throw new Error(`The kernels of @fullgrid/tt-core cannot be compiled here. ${mend}`, { cause });
  }
}

export function instantiateKernels(): Kernels {
  compiled ??= compile();
  try {
    return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  } catch (cause) {
    const fact = "V8 reserves 10 GB of address space for it, which a limit such as `ulimit -v` may forbid.";
    const mend = "Raise the limit, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later).";
    throw new Error(`The kernels of @fullgrid/tt-core cannot get their memory. ${fact} ${mend}`, { cause });
  }
}
