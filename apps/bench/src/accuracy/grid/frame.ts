import { dot } from "../markets";
import { listOf } from "../random-draws";
import { isOnBasket, type Problem } from "./problem";

type Vector = readonly number[];

/** A direction is spent when this share of its length is left. */
const NEGLIGIBLE = 1e-7;
/** Any orthonormal axes give the right price, so the principal ones need not be exact. */
const POWER_ITERATIONS = 50;

/**
 * Turns the Brownian motions so that the first few carry the barriers and the payoff, and the rest need few nodes.
 * Motions that move nothing of the contract are dropped.
 */
export function inPrincipalFrame(problem: Problem): Problem {
  const { assets, rights } = problem;
  const onBasket = isOnBasket(problem);
  const amounts = assets.map(({ logSpot, drift, weight }) =>
    onBasket ? weight * Math.exp(logSpot + (drift * rights.maturity) / 2) : 1,
  );
  const loadings = assets.map((asset) => asset.loadings);
  const leads = (rights.barriers ?? []).map(({ asset }) => loadings[asset]);
  if (onBasket) leads.push(combination(loadings, amounts));
  const curvatures = loadings.map((vector, i) => combination([vector], [Math.sqrt(Math.abs(amounts[i]))]));

  const axes: Vector[] = [];
  const addAxis = (vectors: readonly Vector[]): void => {
    const left = vectors.map((vector) =>
      combination([vector, ...axes], [1, ...axes.map((axis) => -dot(axis, vector))]),
    );
    if (Math.hypot(...left.flat()) > NEGLIGIBLE * Math.hypot(...vectors.flat())) axes.push(principalDirection(left));
  };
  for (const lead of leads) addAxis([lead]);
  for (let k = axes.length; k < loadings[0].length; k++) addAxis(curvatures);
  const turned = assets.map((asset) => ({ ...asset, loadings: axes.map((axis) => dot(axis, asset.loadings)) }));
  return { ...problem, assets: turned };
}

function principalDirection(vectors: readonly Vector[]): Vector {
  let direction = vectors.reduce((a, b) => (dot(a, a) >= dot(b, b) ? a : b));
  for (let n = 0; n < POWER_ITERATIONS; n++) {
    const image = combination(
      vectors,
      vectors.map((vector) => dot(vector, direction)),
    );
    direction = combination([image], [1 / Math.hypot(...image)]);
  }
  return direction;
}

function combination(vectors: readonly Vector[], weights: Vector): Vector {
  return listOf(vectors[0].length, (k) => vectors.reduce((total, vector, i) => total + weights[i] * vector[k], 0));
}
