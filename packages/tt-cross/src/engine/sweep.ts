import { reverse, type Core, type TensorTrain } from "@fullgrid/tt-core";
import { matrix } from "@fullgrid/tt-core/linalg";
import { pathsAlong, type Path } from "../path";
import type { Settings } from "../settings";
import type { Meter } from "../sources/meter";
import type { Source } from "../sources/source";
import type { Task } from "../task";
import { greedyRows } from "./greedy";
import { leadingRows } from "./leading";
import { FINEST_PRECISION } from "./rank-schedule";
import { pathsOfRows, type Pivots } from "./pivots";

/** What all parts of a run share. */
export interface Run {
  readonly source: Source;
  readonly meter: Meter;
  readonly settings: Settings;
}

/** What one sweep sets out to do. */
export interface Plan {
  /** Points that the train must get right. Each gives every block one more column, from which its rank can grow. */
  readonly leads: readonly Int32Array[];
  /** The residual that a block may keep, as a share of the largest value seen. */
  readonly precision: number;
}

export interface Interpolant {
  readonly train: TensorTrain;
  readonly pivots: Pivots;
}

/**
 * One pass from one end of the train to the other. Every core but the last expresses the rows of a block through a few
 * of them, and those rows lead to the next block. No pivot matrix is ever inverted, so none can be singular.
 */
export function* sweep({ source, meter, settings }: Run, { near, far }: Pivots, plan: Plan): Task<Interpolant> {
  const { sizes, maxRank, pivoting } = settings;
  const chooseRows = pivoting === "greedy" ? greedyRows : leadingRows;
  const leads = plan.leads.map((point) => pathsAlong(far[0][0], point));
  const widened = far.map((paths, depth) => [...new Set([...paths, ...leads.map((lead) => lead[depth])])]);
  const chosen = [near[0]];
  const cores: Core[] = [];

  for (let depth = 0, farDepth = sizes.length - 1; farDepth >= 0; depth++, farDepth--) {
    const parents = chosen[depth];
    const size = sizes[parents[0].nextMode];
    const columns = widened[farDepth];
    const values = yield* source.blocks([{ near: parents, far: columns }]);
    if (farDepth === 0) {
      cores.push({ left: parents.length, size, right: 1, data: values });
      break;
    }
    const { rows, coefficients } = chooseRows(matrix(parents.length * size, columns.length, values), {
      threshold: plan.precision * meter.largest,
      keepThreshold: Math.max(FINEST_PRECISION, plan.precision / 10) * meter.largest,
      maxRank,
      preferred: rowsOfPaths(near[depth + 1], parents, size),
    });
    chosen.push(pathsOfRows(rows, parents, size));
    cores.push({ left: parents.length, size, right: rows.length, data: coefficients.data });
  }
  // The leads stay on as preferred rows, since their fibres have been paid for.
  const train = near[0][0].step === 1 ? { cores } : reverse({ cores });
  return { train, pivots: { near: widened, far: chosen } };
}

/** The rows of a block that stand for these paths, where there are any. */
function rowsOfPaths(paths: readonly Path[], parents: readonly Path[], size: number): number[] {
  return paths.flatMap(({ parent, index }) => {
    const place = parent ? parents.indexOf(parent) : -1;
    return place < 0 ? [] : [place * size + index];
  });
}
