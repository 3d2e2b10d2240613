/** Nodes on each side of a point. Eight in all keep the error below a step's other errors on a grid this coarse. */
export const HALF_STENCIL = 4;
const STENCIL = 2 * HALF_STENCIL;

/**
 * Lagrange interpolation on uneven nodes. The stencil stays centred, and so narrows towards the ends: a one-sided one
 * would grow from step to step. Beyond the ends the function is flat.
 */
export class Interpolator {
  /** After `at`: the weights of `count` nodes from `first` on. */
  readonly weights = new Float64Array(STENCIL);
  first = 0;
  count = 0;
  private cell = 0;
  private readonly nodes: Float64Array;
  /** For each cell, one over the denominators of its stencil. Zero until it is first used. */
  private readonly scales: Float64Array;

  constructor(nodes: Float64Array) {
    this.nodes = nodes;
    this.scales = new Float64Array(STENCIL * nodes.length);
  }

  /** Quickest for points that are near each other in turn. */
  at(x: number): void {
    const { nodes, weights, scales } = this;
    const last = nodes.length - 1;
    if (!(x > nodes[0] && x < nodes[last])) {
      this.first = x > nodes[0] ? last : 0;
      this.count = weights[0] = 1;
      return;
    }
    let { cell } = this;
    while (x < nodes[cell]) cell--;
    while (x >= nodes[cell + 1]) cell++;
    const count = 2 * Math.min(HALF_STENCIL, cell + 1, last - cell);
    const first = cell + 1 - count / 2;
    this.cell = cell;
    this.first = first;
    this.count = count;
    if (scales[STENCIL * cell] === 0) this.prepare();
    let product = 1;
    for (let k = 0; k < count; k++) {
      weights[k] = product * scales[STENCIL * cell + k];
      product *= x - nodes[first + k];
    }
    product = 1;
    for (let k = count - 1; k >= 0; k--) {
      weights[k] *= product;
      product *= x - nodes[first + k];
    }
  }

  /** The place of x, counted in nodes: −∞ or ∞ beyond the ends. */
  indexOf(x: number): number {
    if (x < this.nodes[0]) return -Infinity;
    if (x > this.nodes[this.nodes.length - 1]) return Infinity;
    this.at(x);
    let index = 0;
    for (let k = 0; k < this.count; k++) index += this.weights[k] * (this.first + k);
    return index;
  }

  private prepare(): void {
    const { nodes, first, count } = this;
    for (let k = 0; k < count; k++) {
      let product = 1;
      for (let other = 0; other < count; other++) if (other !== k) product *= nodes[first + k] - nodes[first + other];
      this.scales[STENCIL * this.cell + k] = 1 / product;
    }
  }
}
