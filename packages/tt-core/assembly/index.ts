export { blendPoints, putNodesFirst } from "./blend";
export { advancePoints, finishPoints } from "./evaluate";
export { gemm } from "./gemm";
export { factorLu, solveUnitLower, solveUpper, swapRows } from "./lu";
export { equilibrate, extractR, factorPivotedQr, factorQr, formQ } from "./qr";
export { factorSvd } from "./svd";
export { factorCholesky, factorEigen } from "./symmetric";
export { largestMagnitude, scale, transpose } from "./vector";

/** The first address that the kernels' own buffers leave free. */
export function heapBase(): usize {
  return __heap_base;
}
