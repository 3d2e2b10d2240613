import { range } from "../numerics/vectors";
import { discount, dropsAt, type Model } from "../problem/model";
import { batchPayoff } from "../problem/payoff";
import { isContinuous, isWatchedAt, type Option, type Problem } from "../problem/problem";
import { isSharp } from "./frame";
import { outerProduct, safeRange, startsAtZero, type Mesh } from "./mesh";
import { addScaled } from "./stepper";

/** Steps of a rank-one lattice that spreads 32 points evenly over a cell. */
const LATTICE = [1, 7, 13, 23, 29];

/** Which side of a date's drop the payoff sees. A time step, which ends on the date from later on, names neither. */
type Moment = "before the drop" | "after the drop";

/** Writes today's value of exercising at one time, at each node moved by `offsets[axis]` of its cell. */
export function payoffSampler(
  { model, claim }: Problem<Option>,
  mesh: Mesh,
  offsets: readonly number[] = [],
): (time: number, out: Float64Array, moment?: Moment) => Float64Array {
  const places = mesh.nodes.map((line, k) => line.map((at, j) => at + (offsets[k] ?? 0) * cellWidth(line, j)));
  const growths = mesh.loadings.map((row) =>
    places.map((line, k) =>
      line.map((at, j) => (j === 0 && row[k] > 0 && startsAtZero(mesh, k) ? 0 : Math.exp(row[k] * at))),
    ),
  );
  // Spots are made one slab of the first axis at a time, to spare memory.
  const heads = growths.map((lines) => (lines.length > 1 ? lines[0] : [1]));
  const tails = growths.map((lines) => outerProduct(lines.length > 1 ? lines.slice(1) : lines));
  const spots = tails.map((tail) => new Float64Array(tail.length));
  const slab = tails[0].length;
  const today = model.spots.map((spot, i) => spot - (mesh.escrows?.(0)[i] ?? 0));
  return (time, out, moment) => {
    const additions = additionsToSpots(model, mesh, time, moment);
    const centres = mesh.drifts(time).map((drift, i) => today[i] * Math.exp(drift * time));
    for (let j = 0; j < heads[0].length; j++) {
      spots.forEach((column, i) => addScaled(column.fill(0), centres[i] * heads[i][j], tails[i]));
      additions?.forEach((amount, i) => {
        for (let p = 0; amount !== 0 && p < slab; p++) spots[i][p] = Math.max(spots[i][p] + amount, 0);
      });
      batchPayoff(claim.payoff, spots, out.subarray(j * slab, (j + 1) * slab));
    }
    const factor = discount(model, time);
    for (let p = 0; p < out.length; p++) out[p] *= factor;
    return out;
  };
}

/** What turns the spots of a node into whole spots. On an ex-date the nodes are either before the drop, or escrowed. */
function additionsToSpots(model: Model, { escrows }: Mesh, time: number, moment?: Moment): number[] | undefined {
  const drops = dropsAt(model, time);
  if (!escrows) return moment === "after the drop" ? drops?.map((amount) => -amount) : undefined;
  return escrows(time).map((escrow, i) => escrow + (moment === "before the drop" ? (drops?.[i] ?? 0) : 0));
}

/** The payoff at maturity averaged over each cell, so that the place of a kink between nodes does not show. */
export function averagedPayoff(problem: Problem<Option>, mesh: Mesh, moment: Moment): Float64Array {
  const sharp = mesh.axes.map(isSharp);
  const mayJump = problem.claim.payoff.kind === "custom";
  const count = mayJump && sharp.length === 1 ? 1024 : mayJump || sharp.slice(1).includes(true) ? 32 : 8;
  const [average, sample] = [new Float64Array(mesh.size), new Float64Array(mesh.size)];
  for (let n = 0; n < count; n++) {
    const offsets = sharp.map((averaged, k) => (averaged ? ((((n + 0.5) * LATTICE[k]) / count) % 1) - 0.5 : 0));
    addScaled(average, 1 / count, payoffSampler(problem, mesh, offsets)(problem.claim.maturity, sample, moment));
  }
  return average;
}

/**
 * The share of each cell that the tests on a date leave untouched; `undefined` if there are none. On an ex-date the
 * nodes are the spots before the drop, and a continuous barrier tests where they land.
 */
export function safeShares({ model }: Problem<Option>, mesh: Mesh, time: number): Float64Array | undefined {
  const drops = dropsAt(model, time);
  const watched = mesh.axes.map(({ barriers }, k) =>
    barriers.flatMap(({ barrier, at }) => {
      const amount = drops?.[barrier.asset] ?? 0;
      if (amount === 0) return !isContinuous(barrier) && isWatchedAt(barrier, time) ? { barrier, at } : [];
      const edge = at + Math.log1p(amount / barrier.level) / mesh.loadings[barrier.asset][k];
      return isWatchedAt(barrier, time) ? { barrier, at: edge } : [];
    }),
  );
  if (watched.every((barriers) => barriers.length === 0)) return undefined;
  const shares = mesh.nodes.map((line, k) => {
    const [lower, upper] = safeRange(watched[k]);
    return line.map((at, j) => {
      const [from, to] = [(at + (line[j - 1] ?? at)) / 2, (at + (line[j + 1] ?? at)) / 2];
      return Math.max(0, Math.min(to, upper) - Math.max(from, lower)) / (to - from);
    });
  });
  return outerProduct(shares);
}

/** values ← max(values, exerciseValue), averaged over the cells that the exercise boundary crosses. */
export function exerciseOnce(mesh: Mesh, values: Float64Array, exerciseValue: Float64Array): void {
  const gains = exerciseValue.map((amount, p) => amount - values[p]);
  const spans = new Float64Array(mesh.size);
  for (const k of range(mesh.nodes.length)) {
    const [stride, length] = [mesh.strides[k], mesh.nodes[k].length];
    for (let block = 0; block < mesh.size; block += stride * length) {
      for (let p = block + stride; p < block + stride * (length - 1); p++) {
        const before = gains[p - stride];
        const after = gains[p + stride];
        if (before * after < 0 && isSharp(mesh.axes[k])) spans[p] = Math.max(spans[p], Math.abs(after - before) / 2);
      }
    }
  }
  for (let p = 0; p < mesh.size; p++) {
    values[p] +=
      Math.abs(gains[p]) < spans[p] / 2 ? (gains[p] + spans[p] / 2) ** 2 / (2 * spans[p]) : Math.max(gains[p], 0);
  }
}

function cellWidth(line: readonly number[], j: number): number {
  return j === 0 || j === line.length - 1 ? 0 : (line[j + 1] - line[j - 1]) / 2;
}
