import { regressorOf } from "../numerics/regression";
import { performanceOf, type Note } from "../problem/note";
import { maturityOf, type Problem } from "../problem/problem";
import { typicalVols } from "../problem/volatility";

/** The functions of a note's state on which the cost of not calling is regressed. The array is reused between calls. */
export type CallBasis = (logSpots: Float64Array, offset: number, owed: number) => Float64Array;

/** Beyond this many assets, products of pairs would cost more than they add. */
const MOST_PAIRED = 5;
/** W's own terms may bend at these levels of ln W, in deviations. */
const KNOTS = [-1.5, -1, -0.5, 0, 0.5];

/** A broken line in ln W, a quadratic in the assets, how near each is to leading W, and the amount in memory. */
export function callBasisOf({ model, claim: note, size }: Problem<Note>): CallBasis {
  const assets = model.spots.length;
  const maturity = maturityOf(note);
  const deviation = Math.min(1, Math.max(...typicalVols(model, maturity)) * Math.sqrt(maturity)) || 1;
  const performanceAt = performanceOf(note);
  const logInitial = note.initialLevels.map(Math.log);
  const today = Math.log(performanceAt(model.spots.map(Math.log), 0));
  const pairs = assets <= MOST_PAIRED ? (assets * (assets - 1)) / 2 : 0;
  const terms = new Float64Array(3 + KNOTS.length + 4 * assets + pairs + (note.memory ? 2 : 0));
  const moves = new Float64Array(assets);
  return (logSpots, offset, owed) => {
    const level = regressorOf(Math.log(performanceAt(logSpots, offset)) - today, deviation);
    let n = 0;
    for (let power = 1; n < 3; power *= level) terms[n++] = power;
    for (const knot of KNOTS) terms[n++] = Math.max(level - knot, 0);
    for (let i = 0; i < assets; i++) {
      const move = (moves[i] = regressorOf(logSpots[offset + i] - logInitial[i] - today, deviation));
      const closeness = 1 / (1 + Math.abs(move - level)) ** 2;
      terms[n++] = move;
      terms[n++] = move * move;
      terms[n++] = closeness;
      terms[n++] = closeness * level;
      if (pairs > 0) for (let j = 0; j < i; j++) terms[n++] = move * moves[j];
    }
    if (note.memory) {
      terms[n++] = owed / size;
      terms[n] = (owed / size) * level;
    }
    return terms;
  };
}
