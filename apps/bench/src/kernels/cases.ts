import { createRandom } from "@fullgrid/tt-core";
import { matrix, multiply, qr, svd, symmetricEigen, type Matrix } from "@fullgrid/tt-core/linalg";

export type Kernel = "GEMM" | "QR" | "SVD" | "Eigen";

export interface KernelCase {
  readonly kernel: Kernel;
  /** m, k and n of a product; otherwise rows and columns. */
  readonly shape: readonly number[];
  /** Where a profile of `price` shows such a call. */
  readonly use: string;
}

export const CASES: readonly KernelCase[] = [
  { kernel: "GEMM", shape: [26, 30, 36], use: "time-stepping, local products" },
  { kernel: "GEMM", shape: [600, 40, 72], use: "time-stepping, frames" },
  { kernel: "GEMM", shape: [30, 64, 1984], use: "principal-axes, fibres" },
  { kernel: "GEMM", shape: [1024, 24, 48], use: "principal-axes, fits" },
  { kernel: "GEMM", shape: [64, 64, 64], use: "both, at rank 64" },
  { kernel: "QR", shape: [72, 36], use: "time-stepping, sweeps" },
  { kernel: "QR", shape: [128, 64], use: "time-stepping, at rank 64" },
  { kernel: "QR", shape: [1024, 32], use: "rounding with one core per asset" },
  { kernel: "SVD", shape: [72, 36], use: "time-stepping, sweeps" },
  { kernel: "SVD", shape: [128, 64], use: "time-stepping, at rank 64" },
  { kernel: "SVD", shape: [1024, 32], use: "rounding with one core per asset" },
  { kernel: "Eigen", shape: [34, 34], use: "principal-axes, Gram matrices" },
  { kernel: "Eigen", shape: [64, 64], use: "principal-axes, Gram matrices" },
];

function randomMatrix(rows: number, cols: number): Matrix {
  const random = createRandom(rows + cols);
  return matrix(
    rows,
    cols,
    Float64Array.from({ length: rows * cols }, () => 2 * random() - 1),
  );
}

/** Each row is one whole call, with its copies and the allocation of its result. numpy_kernels.py does the same. */
export function callOf({ kernel, shape: [rows, cols, width] }: KernelCase): () => unknown {
  const a = randomMatrix(rows, cols);
  if (kernel === "QR") return () => qr(a);
  if (kernel === "SVD") return () => svd(a);
  if (kernel === "Eigen") {
    const gram = multiply(a, a, { transposeA: true });
    return () => symmetricEigen(gram);
  }
  const b = randomMatrix(cols, width);
  return () => multiply(a, b);
}
