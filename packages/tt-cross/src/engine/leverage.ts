import { type Core, orthogonalize, reverse, type TensorTrain } from "@fullgrid/tt-core";
import { matrix, multiply } from "@fullgrid/tt-core/linalg";
import { Path } from "../path";

/**
 * Draws paths from both ends of a train, each in proportion to its leverage: its share in the rank of its bond. A path
 * through a small feature is then as likely as all the ordinary ones together. Pivots hold only one path for each kind
 * of feature, whereas this finds its twins too.
 */
export class LeverageSampler {
  private readonly sides: readonly { readonly root: Path; readonly cores: readonly Core[] }[];

  constructor({ cores }: TensorTrain) {
    const fromEnds = [cores, reverse({ cores }).cores];
    this.sides = Path.roots(cores.length).map((root, end) => ({
      root,
      cores: orthogonalize({ cores: fromEnds[end] }, cores.length - 1).cores.slice(0, -1),
    }));
  }

  /** About `count` paths, of all depths. None for a train of one mode. */
  draw(count: number, random: () => number): Path[] {
    return this.sides.flatMap(({ root, cores }) => {
      const depths = Array.from({ length: count / 2 }, () => Math.floor(random() * cores.length));
      return drawIndices(cores, depths, random).map((indices) =>
        indices.reduce((path, index) => path.extend(index), root),
      );
    });
  }
}

interface Draw {
  /** The unit vector in the bond that is still to be explained. */
  direction: Float64Array;
  readonly indices: number[];
}

/** Each draw starts from a random direction in the bond after its core, and picks indices back to the first core. */
function drawIndices(cores: readonly Core[], depths: readonly number[], random: () => number): number[][] {
  const draws: Draw[] = [];
  for (let depth = cores.length - 1; depth >= 0; depth--) {
    const { left, size, right, data } = cores[depth];
    for (const start of depths) {
      if (start === depth) draws.push({ direction: new Float64Array(right).with(random() * right, 1), indices: [] });
    }
    if (draws.length === 0) continue;
    const directions = matrix(draws.length, right);
    draws.forEach(({ direction }, place) => directions.data.set(direction, place * right));
    // (p, b) × (a i, b) → (p, a, i)
    const images = multiply(directions, matrix(left * size, right, data), { transposeB: true });
    draws.forEach((draw, place) => {
      pickIndex(draw, images.data.subarray(place * images.cols, (place + 1) * images.cols), size, random);
    });
  }
  return draws.map(({ indices }) => indices.reverse());
}

/** The image (a, i) has unit norm. Picks an index by its share of that, and goes on in the direction of its column. */
function pickIndex(draw: Draw, image: Float64Array, size: number, random: () => number): void {
  let at = 0;
  for (let rest = random() - image[0] ** 2; rest > 0 && at < image.length - 1; rest -= image[at] ** 2) at++;
  const index = at % size;
  const column = new Float64Array(image.length / size).map((_, a) => image[a * size + index]);
  const length = Math.sqrt(column.reduce((sum, value) => sum + value * value, 0)) || 1;
  draw.direction = column.map((value) => value / length);
  draw.indices.push(index);
}
