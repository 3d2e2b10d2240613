import { sobolSampler, SCRAMBLINGS } from "../monte-carlo/integrand";
import { regress } from "../numerics/regression";
import { dot, range } from "../numerics/vectors";
import type { Note } from "../problem/note";
import type { Problem } from "../problem/problem";
import { callBasisOf } from "./call-basis";
import { callAmounts, cashFlowsOf } from "./cash-flows";
import type { SimulatedPath } from "./simulated-path";
import type { CallPolicy } from "./simulation";

/** An estimate of what a call saves. It replaces the one before wherever that is within `band` of zero. */
interface Fit {
  readonly band: number;
  readonly coefficients: readonly number[];
}

/** Where the paths were on one call date, and for which of them the issuer had a choice. */
interface Visits {
  readonly logSpots: Float64Array;
  readonly owed: Float64Array;
  readonly paid: Float64Array;
  /** The paths that have not knocked in, and those that have. */
  readonly paths: readonly [number[], number[]];
}

/** Only the sign of the saving matters, so each further fit takes this share of the paths: those nearest to a tie. */
const NEAREST_SHARE = 0.4;
const FITS = 3;
/** With fewer paths for each term, a further fit adds more noise than it removes bias. */
const PATHS_PER_TERM = 100;
const FEWEST_POINTS = 128;
/** Bounds the memory of the visits, in numbers. */
const MOST_STORED = 1.6e7;
/** A path's part in the regressions of one date costs about this many steps for each term. */
const WORK_PER_TERM = 2;

/** The regressions of Longstaff and Schwartz (2001), back from the last call date, for each knock-in state. */
export function fitCallPolicy(problem: Problem<Note>, path: SimulatedPath, work: number, seed: number): CallPolicy {
  const { model, claim: note } = problem;
  const { assets, grid } = path.walker;
  const basis = callBasisOf(problem);
  const dates = range(note.callable.length - 1).filter((k) => note.callable[k]);
  const terms = basis(grid.logForwards, 0, 0).length;
  const affordable = Math.min(
    work / (2 * grid.steps.length + dates.length * terms * WORK_PER_TERM),
    MOST_STORED / ((dates.length + 1) * (assets + 3)),
  );
  const points = Math.max(FEWEST_POINTS, 2 ** Math.floor(Math.log2(affordable / SCRAMBLINGS)));
  const { visits, totals } = simulate(problem, path, dates, points, seed);
  const redemptions = callAmounts(model, note);
  const savings = new Float64Array(totals.length);
  const fits: Fit[][][] = [];
  for (const k of dates.reverse()) {
    const { logSpots, owed, paid, paths } = visits[k];
    const termsOf = (row: number): Float64Array => basis(logSpots, row * assets, owed[row]);
    fits[k] = paths.map((rows) => {
      for (const row of rows) savings[row] = totals[row] - paid[row] - redemptions[k];
      const fitted = fitNearTies(rows, termsOf, savings, terms);
      for (const row of rows) if (saving(fitted, termsOf(row)) > 0) totals[row] = paid[row] + redemptions[k];
      return fitted;
    });
  }
  return (seen) => (k, owed) =>
    saving(fits[k][Number(seen.knockedIn(k))], basis(seen.walker.logSpots, seen.offsetOf(k), owed)) > 0;
}

/** Paths on which the issuer never calls early: what each pays in all, and its visits by observation. */
function simulate(
  { model, claim }: Problem<Note>,
  path: SimulatedPath,
  dates: readonly number[],
  points: number,
  seed: number,
): { visits: Visits[]; totals: Float64Array } {
  const { assets, dimensions, logSpots } = path.walker;
  const totals = new Float64Array(points * SCRAMBLINGS);
  const visits: Visits[] = [];
  for (const k of dates)
    visits[k] = {
      logSpots: new Float64Array(totals.length * assets),
      owed: totals.slice(),
      paid: totals.slice(),
      paths: [[], []],
    };
  const valueOn = cashFlowsOf(model, claim);
  let row = 0;
  const record = (k: number, owed: number, paid: number): boolean => {
    for (let i = 0; i < assets; i++) visits[k].logSpots[row * assets + i] = logSpots[path.offsetOf(k) + i];
    visits[k].owed[row] = owed;
    visits[k].paid[row] = paid;
    visits[k].paths[Number(path.knockedIn(k))].push(row);
    return false;
  };
  const evaluate = (normals: Float64Array): void => {
    path.begin(normals);
    totals[row] = valueOn(path, record);
    row++;
  };
  sobolSampler({ dimensions, outputs: 0, cost: 0, evaluate }, seed)(points);
  return { visits, totals };
}

function fitNearTies(
  all: readonly number[],
  termsOf: (row: number) => Float64Array,
  savings: Float64Array,
  terms: number,
): Fit[] {
  const fits: Fit[] = [];
  for (let [rows, band] = [all, Infinity]; ;) {
    const coefficients = regress(rows, termsOf, savings);
    if (!coefficients) return fits;
    fits.push({ band, coefficients });
    if (fits.length === FITS) return fits;
    const distances = Float64Array.from(rows, (row) => Math.abs(dot(coefficients, termsOf(row))));
    const cut = distances.slice().sort()[Math.floor(NEAREST_SHARE * rows.length)];
    [rows, band] = [rows.filter((_, k) => distances[k] < cut), cut];
    if (rows.length < PATHS_PER_TERM * terms) return fits;
  }
}

/** Zero, and so no call, where too few paths came for any fit. */
function saving(fits: readonly Fit[], terms: Float64Array): number {
  let estimate = 0;
  for (let k = 0; k < fits.length && Math.abs(estimate) < fits[k].band; k++)
    estimate = dot(fits[k].coefficients, terms);
  return estimate;
}
