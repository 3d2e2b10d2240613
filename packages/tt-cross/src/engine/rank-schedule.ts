import { maxRankOf, type TensorTrain } from "@fullgrid/tt-core";
import type { Settings } from "../settings";
import type { CrossErrors, StopReason } from "../types";

/** Residuals below this share of the largest value are roundoff, and a pivot on one would be noise. */
export const FINEST_PRECISION = 16 * Number.EPSILON;
/** Blocks start this much more precise than the tolerance, since their errors add up along the train. */
const MARGIN = 100;
/** Sweeps without gain after which a run gives up. */
const PATIENCE = { capped: 3, free: 8 };

/** Decides from the sweeps so far how fast ranks should grow, how precise blocks must be, and when to give up. */
export class RankSchedule {
  /** The residual that a block may keep, as a share of the largest value. */
  precision: number;
  /** How many leads the next sweep should follow. */
  leads: number;
  private leastError = Infinity;
  private mostPivots = 0;
  private idleSweeps = 0;

  constructor(
    private readonly settings: Settings,
    startingRank: number,
  ) {
    this.precision = Math.max(FINEST_PRECISION, settings.tolerance / MARGIN);
    const least = settings.pivoting === "greedy" ? 1 : settings.warmStart ? 4 : 8;
    this.leads = this.leadsAt(startingRank, least);
  }

  /** Takes note of a train that failed its checks. Returns a reason if further sweeps are of no use. */
  advance(train: TensorTrain, { error, maxError }: CrossErrors): StopReason | undefined {
    const { tolerance, maxRank } = this.settings;
    const worst = Math.max(error, maxError);
    const rank = maxRankOf(train);
    const pivots = train.cores.reduce((sum, core) => sum + core.right, 0);
    const grew = pivots > this.mostPivots;
    const capped = rank >= maxRank;

    this.idleSweeps = grew || worst < 0.8 * this.leastError ? 0 : this.idleSweeps + 1;
    this.leastError = Math.min(this.leastError, worst);
    this.mostPivots = Math.max(this.mostPivots, pivots);
    if (!grew) this.precision = Math.max(FINEST_PRECISION, this.precision * clamp(tolerance / worst, 0.05, 0.5));
    // Errors of smooth functions fall geometrically with the rank, which foretells how much rank is missing.
    const missing = worst < 1 ? (rank * Math.log(tolerance / worst)) / Math.log(worst) : Infinity;
    this.leads = this.leadsAt(rank, missing || 0);

    if (capped) return this.idleSweeps >= PATIENCE.capped ? "max-rank" : undefined;
    return this.idleSweeps >= PATIENCE.free ? "stalled" : undefined;
  }

  /** A lead that adds no rank is wasted calls for greedy pivoting, whereas a sweep too many is what costs maxvol. */
  private leadsAt(rank: number, missing: number): number {
    const { pivoting, maxRank } = this.settings;
    const [wanted, least, most] =
      pivoting === "greedy" ? [0.3 * missing, rank / 12, 2 + rank / 2] : [2 * missing, 2 + rank / 4, 8 + rank];
    return Math.max(1, Math.round(clamp(Math.min(wanted, maxRank - rank), least, most)));
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
