/**
 * An interval with the extrema of a Chebyshev polynomial as its nodes, but for the two ends (Fejér's second rule).
 * A function is never asked for its value on a face, and the nodes of a refined axis include the old ones.
 */
export class Axis {
  /** Ascending. */
  readonly nodes: Float64Array;
  private readonly barycentric: Float64Array;

  constructor(
    readonly lower: number,
    readonly upper: number,
    readonly size: number,
  ) {
    const angles = Float64Array.from({ length: size }, (_, node) => this.angleOf(node));
    this.nodes = angles.map((angle) => this.at(Math.sin(angle / 2) ** 2));
    this.barycentric = angles.map((angle, node) => (node % 2 === 0 ? 1 : -1) * Math.sin(angle) ** 2);
  }

  /** The coordinate a share of the way along. */
  at(share: number): number {
    return this.lower + share * (this.upper - this.lower);
  }

  /** Node j of this axis is node 2j + 1 of the refined one. */
  refined(): Axis {
    return new Axis(this.lower, this.upper, 2 * this.size + 1);
  }

  nearest(x: number): number {
    const angle = 2 * Math.asin(Math.sqrt(Math.min(1, (x - this.lower) / (this.upper - this.lower))));
    return Math.min(this.size - 1, Math.max(0, Math.round((angle / Math.PI) * (this.size + 1)) - 1));
  }

  /** The coordinate at a fractional node number. */
  between(node: number): number {
    return this.at(Math.sin(this.angleOf(node) / 2) ** 2);
  }

  /** Writes the weight of each node in the interpolating polynomial at x (Berrut and Trefethen 2004). */
  writeLagrange(x: number, out: Float64Array): void {
    const width = this.upper - this.lower;
    let sum = 0;
    for (let node = 0; node < this.size; node++) {
      out[node] = this.barycentric[node] * (width / (x - this.nodes[node]));
      if (!Number.isFinite(out[node])) {
        out.fill(0)[node] = 1;
        return;
      }
      sum += out[node];
    }
    for (let node = 0; node < this.size; node++) out[node] /= sum;
  }

  /** The weights that integrate the interpolating polynomial exactly. */
  quadrature(): Float64Array {
    return this.nodes.map((_, node) => {
      const angle = this.angleOf(node);
      let sum = 0;
      for (let odd = 1; odd <= this.size; odd += 2) sum += Math.sin(odd * angle) / odd;
      return (2 * (this.upper - this.lower) * Math.sin(angle) * sum) / (this.size + 1);
    });
  }

  private angleOf(node: number): number {
    return (Math.PI * (node + 1)) / (this.size + 1);
  }
}
