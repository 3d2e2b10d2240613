import { blackScholesVols } from "../problem/model";
import type { Option, Problem } from "../problem/problem";
import { lognormalPart } from "../problem/total-covariance";
import { escrowOf, highestVol } from "../problem/volatility";
import { assetFrame, independentFrame, type Frame } from "./frame";
import { exerciseJumps } from "./jumps";
import { lognormalFrame } from "./lognormal-frame";

/** `undefined` if an asset with no vol, which no axis can follow, has a barrier or pays cash. */
export function frameFor(problem: Problem<Option>): Frame | undefined {
  const { model, claim } = problem;
  const watched = [...new Set(claim.barriers.map(({ asset }) => asset))];
  const needsAxis = (asset: number): boolean => watched.includes(asset) || model.cash[asset].length > 0;
  if (model.vols.some((vol, i) => needsAxis(i) && highestVol(vol) === 0)) return undefined;
  // A barrier on the whole spot would move across the nodes of the spot less its escrow.
  if (watched.length > 1 || watched.some((asset) => escrowOf(model.vols[asset]))) return assetFrame(problem);
  const staysPut = model.spots.length === 1 && highestVol(model.vols[0]) > 0 && !escrowOf(model.vols[0]);
  const jumps = staysPut ? exerciseJumps(problem, [0]) : [];
  if (jumps.length > 0) {
    const frame = assetFrame(problem);
    return { ...frame, axes: [{ ...frame.axes[0], jumps: jumps.map((jump) => jump / frame.loadings[0][0]) }] };
  }
  const vols = blackScholesVols(model);
  if (vols) return independentFrame(problem, vols, watched[0]);
  const lognormal = lognormalPart(model);
  return lognormal ? lognormalFrame(problem, lognormal, watched[0]) : assetFrame(problem);
}
