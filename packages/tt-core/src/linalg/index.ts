export { leadingBasis, type LeadingBasis, type LeadingBasisOptions } from "./leading-basis";
export { lu, solve, solveLu, type Lu } from "./lu";
export { identityMatrix, matrix, transpose, type Matrix } from "./matrix";
export { multiply, type MultiplyOptions } from "./multiply";
export { multiplyChain, type ChainLink } from "./multiply-chain";
export { pivotedQr, qr, type PivotedQr, type PivotedQrOptions, type Qr } from "./qr";
export { createScratch, type Scratch } from "./scratch";
export { svd, type Svd } from "./svd";
export { cholesky, symmetricEigen, type SymmetricEigen } from "./symmetric";
