/**
 * The points of (lower, upper), ascending, at which Σ amountsᵢ·exp(slopesᵢ·z) changes sign. `slopes` must ascend.
 *
 * By Descartes' rule there are no more of them than changes of sign among the amounts. Dividing by the term at one
 * such change and differentiating removes that change, and the roots of the result separate ours (Rolle).
 */
export function rootsOf(amounts: Float64Array, slopes: Float64Array, lower: number, upper: number): number[] {
  let changes = 0;
  let pivot = 0;
  let sign = 0;
  for (let i = 0; i < amounts.length; i++) {
    if (amounts[i] === 0) continue;
    if (sign * amounts[i] < 0) {
      changes++;
      pivot = slopes[i];
    }
    sign = Math.sign(amounts[i]);
  }
  if (changes === 0) return [];
  const turns =
    changes === 1
      ? []
      : rootsOf(
          amounts.map((amount, i) => amount * (slopes[i] - pivot)),
          slopes,
          lower,
          upper,
        );
  const roots: number[] = [];
  for (let k = 0; k <= turns.length; k++) {
    const root = onlyRoot(amounts, slopes, k === 0 ? lower : turns[k - 1], k === turns.length ? upper : turns[k]);
    if (root !== undefined) roots.push(root);
  }
  return roots;
}

/** Safeguarded Newton steps on the log of the positive terms over the negative ones, which is nearly linear. */
function onlyRoot(amounts: Float64Array, slopes: Float64Array, lower: number, upper: number): number | undefined {
  const startsPositive = valueAt(amounts, slopes, lower) > 0;
  if (startsPositive === valueAt(amounts, slopes, upper) > 0) return undefined;
  let z = lower < 0 && upper > 0 ? 0 : (lower + upper) / 2;
  for (let step = 0; step < 80; step++) {
    let gain = 0;
    let loss = 0;
    let gainSlope = 0;
    let lossSlope = 0;
    for (let i = 0; i < amounts.length; i++) {
      const term = amounts[i] * Math.exp(slopes[i] * z);
      if (term > 0) {
        gain += term;
        gainSlope += term * slopes[i];
      } else {
        loss -= term;
        lossSlope -= term * slopes[i];
      }
    }
    if (gain > loss === startsPositive) lower = z;
    else upper = z;
    const next = z - Math.log(gain / loss) / (gainSlope / gain - lossSlope / loss);
    const inside = next >= lower && next <= upper;
    if (inside && Math.abs(next - z) < 1e-4) return next;
    z = inside ? next : (lower + upper) / 2;
  }
  return z;
}

function valueAt(amounts: Float64Array, slopes: Float64Array, z: number): number {
  let total = 0;
  for (let i = 0; i < amounts.length; i++) total += amounts[i] * Math.exp(slopes[i] * z);
  return total;
}
