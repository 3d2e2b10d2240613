import { reverse, sizesOf, type Core, type TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply, type Matrix } from "@fullgrid/tt-core/linalg";
import type { Path } from "../path";
import { entryCount, type Block } from "./source";

/** Reads whole fibres of a train by two matrix products a block. */
export class Fibres {
  /** The product of the cores along each path met so far. */
  private readonly products = new Map<Path, Float64Array>();
  private readonly mirrors: (Core | undefined)[] = [];

  constructor(private readonly train: TensorTrain) {}

  read(blocks: readonly Block[]): Float64Array {
    const values = new Float64Array(entryCount(blocks, sizesOf(this.train)));
    let at = 0;
    for (const { near, far } of blocks) {
      const { left, size, right, data } = this.coreAfter(near[0]);
      // (p, a) × (a, i, b) × (q, b) → (p, i, q)
      const half = multiply(this.stack(near), matrix(left, size * right, data));
      const whole = multiply(matrix(near.length * size, right, half.data), this.stack(far), { transposeB: true });
      values.set(whole.data, at);
      at += whole.data.length;
    }
    return values;
  }

  /** The next core on a path, turned so that its left rank faces the path. */
  private coreAfter({ step, nextMode }: Path): Core {
    const core = this.train.cores[nextMode];
    return step === 1 ? core : (this.mirrors[nextMode] ??= reverse({ cores: [core] }).cores[0]);
  }

  private stack(paths: readonly Path[]): Matrix {
    const products = paths.map((path) => this.productAlong(path));
    const stacked = matrix(paths.length, products[0].length);
    products.forEach((product, row) => stacked.data.set(product, row * stacked.cols));
    return stacked;
  }

  private productAlong(path: Path): Float64Array {
    const pending: Path[] = [];
    let known = path;
    for (; known.parent && !this.products.has(known); known = known.parent) pending.push(known);
    let product = this.products.get(known) ?? Float64Array.of(1);
    for (const next of pending.reverse()) {
      product = timesSlice(product, this.train.cores[next.mode], next);
      this.products.set(next, product);
    }
    return product;
  }
}

/** A vector times one slice of a core, from the side on which the path comes. */
function timesSlice(vector: Float64Array, { left, size, right, data }: Core, { step, index }: Path): Float64Array {
  const result = new Float64Array(step === 1 ? right : left);
  for (let a = 0; a < left; a++) {
    const start = (a * size + index) * right;
    if (step === 1) for (let b = 0; b < right; b++) result[b] += vector[a] * data[start + b];
    else for (let b = 0; b < right; b++) result[a] += vector[b] * data[start + b];
  }
  return result;
}
