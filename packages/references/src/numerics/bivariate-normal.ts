import { normalCdf, scaledNormalCdf } from "./normal";
import { breaksAround, integrate } from "./quadrature";

/**
 * exp(logScale) · P(X ≤ a, Y ≤ b) for standard normals with correlation `rho`. The error is relative to P(X ≤ a), so
 * a huge scale on a tiny tail of X, as in a barrier's image, loses nothing.
 */
export function bivariateNormal(a: number, b: number, rho: number, logScale = 0): number {
  const marginal = scaledNormalCdf(logScale, a);
  if (marginal === 0 || b === -Infinity) return 0;
  if (b === Infinity) return marginal;
  if (rho >= 1) return scaledNormalCdf(logScale, Math.min(a, b));
  if (rho <= -1) return a > -b ? marginal - scaledNormalCdf(logScale, -b) : 0;
  const spread = Math.sqrt((1 - rho) * (1 + rho));
  const density = (x: number): number =>
    (Math.exp(logScale - 0.5 * x * x) / Math.sqrt(2 * Math.PI)) * normalCdf((b - rho * x) / spread);
  const [lower, upper] = [-Math.hypot(Math.min(a, 0), 9), Math.min(a, 9)];
  return integrate(density, breaksAround(lower, upper, [b / rho]), 1e-15 * marginal);
}
