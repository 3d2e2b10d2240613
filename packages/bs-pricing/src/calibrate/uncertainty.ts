import { symmetricEigen } from "@fullgrid/tt-core/linalg";
import { type Fit, misfitOf, noiseOf, type Target } from "./fit";

/**
 * Each parameter's standard error from the scatter of the residuals, plus the most that the engine's errors could move
 * it. `null` if some change in it, alone or with others, moves no price by more than the slopes' own error.
 */
export function uncertaintiesOf(
  { values, priced }: Fit,
  { prices, unknowns }: Pick<Target, "prices" | "unknowns">,
): (number | null)[] {
  const [size, scales] = [values.length, values.map(unknowns.scaleAt)];
  const jacobian = priced.map(({ slopes }) => slopes().map((slope, k) => slope * scales[k]));
  const gram = scales.flatMap((_, k) => scales.map((_, l) => jacobian.reduce((sum, row) => sum + row[k] * row[l], 0)));
  const { values: strengths, vectors } = symmetricEigen({ rows: size, cols: size, data: Float64Array.from(gram) });
  // A direction is blind if a move of a whole scale along it hides within the engine's errors.
  const noise = priced.reduce((sum, one) => sum + noiseOf(one) ** 2, 0);
  const isBlind = (mode: number): boolean => strengths[mode] <= Math.max(noise, 1e-12 * strengths[0]);
  const freedom = prices.length - scales.filter((_, mode) => !isBlind(mode)).length;
  const scatter = misfitOf(priced, prices) * Math.sqrt(prices.length / Math.max(freedom, 1));
  const part = (k: number, mode: number): number => vectors.data[k * size + mode];
  const sumOverModes = (term: (mode: number) => number): number => scales.reduce((sum, _, mode) => sum + term(mode), 0);

  return scales.map((scale, k) => {
    if (sumOverModes((mode) => (isBlind(mode) ? part(k, mode) ** 2 : 0)) > 1e-4) return null;
    const inverse = scales.map((_, l) =>
      sumOverModes((mode) => (isBlind(mode) ? 0 : (part(k, mode) * part(l, mode)) / strengths[mode])),
    );
    const bias = jacobian.reduce((sum, row, quote) => {
      const influence = row.reduce((total, slope, l) => total + slope * inverse[l], 0);
      return sum + Math.abs(influence) * priced[quote].error;
    }, 0);
    return scale * (scatter * Math.sqrt(inverse[k]) + bias);
  });
}
