import { BINARY } from "./binary.generated";

/** What assembly/index.ts exports; each is documented there. Pointers are byte addresses. */
type KernelName =
  | "advancePoints"
  | "finishPoints"
  | "gemm"
  | "factorLu"
  | "solveUnitLower"
  | "solveUpper"
  | "swapRows"
  | "factorPivotedQr"
  | "factorQr"
  | "formQ"
  | "factorSvd"
  | "factorCholesky"
  | "factorEigen"
  | "largestMagnitude"
  | "scale"
  | "transpose"
  | "heapBase";
export type Kernels = Record<KernelName, (...values: number[]) => number> & { readonly memory: WebAssembly.Memory };

export function instantiateKernels(): Kernels {
  const bytes = Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Kernels;
}
