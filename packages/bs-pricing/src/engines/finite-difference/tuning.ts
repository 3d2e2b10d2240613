// Every tuned number that the two finite-difference engines share. After changing one, run `npm run bench:accuracy`
// with each method.

// Limits

/** The operator's assembly grows as the cube of this, and ranks along the asset axes faster still. */
export const MOST_ASSETS = 16;
/** For one, two and more assets. A cross holds whole fibres, each as long as an axis. */
export const MOST_BITS = [20, 14, 12];
/** A solve holds some thirty arrays the size of a core. */
export const MOST_CORE_ENTRIES = 2e6;

// The box

/** An asset that hardly moves still needs some width, for its delta and gamma. */
export const LEAST_DEVIATION = 1e-3;
/** The share of the tolerance that all the faces of the box together may cost. */
export const FACES_SHARE = 0.05;
/** In deviations. The bound that places a face holds from 3.2 on. */
export const LEAST_REACH = 3.5;
/** A face is reached in so many strides, each at its local vol, so that a smile widens the box. */
export const STRIDES = 32;
/**
 * The pilot's slope toward a face is read at these distances, in deviations, on `samples` lines each. The other assets
 * scatter by up to `scatter` of the deviations that they have left.
 */
export const FACE_PROBES = { distances: [1, 2, 3, 4], samples: 6, scatter: 1.5 };
/**
 * Weights are a product over the assets, so their variance is widened by `perCorrelation` of an asset's summed
 * correlations, to cover paths that move together. Narrower than `least`, they would magnify the corners' errors.
 */
export const WEIGHT_WIDENING = { least: 1.5, perCorrelation: 0.75 };
/** Dividing by a smaller weight would magnify round-off more than the weight can save. */
export const LEAST_WEIGHT = 1e-6;

// The coarsest spacing

/** Nodes per deviation at maturity that resolve a diffused kink. */
export const NODES_PER_DEVIATION = 3;
/** Events closer than the life over this are smoothed so little that the spacing must shrink with their gap. */
export const FREQUENT_EVENTS = 9;
/** The most nodes that a boundary layer may ask for across the whole drift. Past that, upwinding takes over. */
export const MOST_NODES_PER_DRIFT = 64;
/**
 * The first level's spacing in widths of an exercise boundary's layer, with at most so many nodes on one, two and more
 * assets. Until the spacing is `resolved` widths, the changes between levels say nothing of the layer.
 */
export const DRIFT_LAYER = { firstSpacing: 1, mostNodes: [4096, 256, 128], resolved: 0.5 };
/** A smile counts within `deviations` of the spot, and may ask for up to `mostNodes` per deviation. */
export const SMILE = { deviations: 2, mostNodes: 12 };
/** Assets that move almost as one leave a ridge between them, of the width `scale`·√(1 − ρ²). Below `least` it would cost too many nodes. */
export const RIDGE_WIDTH = { scale: 2, least: 0.25 };
/** A table is sampled at least this often along an axis, so that no feature of it hides between a coarse grid's nodes. */
export const FEWEST_VOL_SAMPLES = 2048;
/** Vols this close differ by rounding alone. */
export const SAME_VOL = 1e-14;

// Levels

/** On fewer bits a grid is too coarse for extrapolation to mean anything. */
export const FEWEST_BITS = 5;
/** An axis on which nothing depends needs only the eight nodes that interpolation reads. */
export const UNUSED_AXIS_BITS = 3;
/** The coarsest level leaves this many bits under the limit, for the levels to come. */
export const SPARE_BITS = 4;
/** Two runs give one extrapolated result, and a third gives another to check it by. */
export const FEWEST_LEVELS = 3;
/** One asset's runs cost next to nothing, and its Greeks gain from finer ones. */
export const FEWEST_LEVELS_OF_ONE_ASSET = 5;
/** A step's multiplications for each entry of a core, and more for each unit of rank. Right to a factor of about three. */
export const WORK = { perEntry: 600, perRank: 40 };
/**
 * The multiplications of a level that only the Greeks need, which beside a kink may never settle: `ofPrice` times those
 * of the price's last, which allows one level, but always `least`, a second or so, and never over `most`, a third of
 * the default budget.
 */
export const GREEK_WORK = { ofPrice: 16, least: 3e9, most: 6e10 };
/** The pilot only has to show the value's size and slopes, and must cost next to nothing. */
export const PILOT = { bits: 6, oneAssetBits: 9, rank: 12, tolerance: 1e-2 };
/** With fixed bits, steps and ranks are those of level `usual` at the usual tolerance. One asset's keep up with the grid, to `mostOfOneAsset`. */
export const FIXED_GRID_LEVEL = { usual: 2, mostOfOneAsset: 7 };

// Ranks and rounding

/** The tolerance for which the first ranks are given. */
export const USUAL_TOLERANCE = 1e-3;
/**
 * The first level's rank between assets, and its factor for each further digit of tolerance. A single bond is cheap, so
 * a pair starts high. A longer train needs more for each asset, until the cost outweighs it at `most`.
 */
export const FIRST_RANK = {
  pair: { rank: 20, perDigit: 1.25 },
  more: { base: 5, perAsset: 3, most: 26, perDigit: 1.5 },
};
/** Exercise renews a ridge at every date, so diffusion never gets to smooth it, and it needs this much more rank. */
export const RIDGE_RANK = 1.5;
/** From level to level. A lone payoff on two assets costs so little that its ranks can outpace the grid by a wide margin. */
export const RANK_GROWTH = { usual: 1.3, lonePair: 1.5 };
/** A bond between bits cuts through an asset's axis as well, so it may have this many times the rank between assets. */
export const BIT_RANK_RATIO = 2;
/**
 * Rounding takes `share` of the tolerance, counted as at most `loosest`, and tightens by `perLevel` so that comparing
 * levels tests it too. One asset's ranks cost nothing, so it is all but exact.
 */
export const ROUNDING = { share: 0.3, loosest: 1e-2, perLevel: 2.5, oneAsset: 1e-10 };
/** What a cross leaves out adds up over the dates, so it gets only this share of the rounding's accuracy. */
export const CROSS_SHARE = 0.01;
/** A cross whose kinks have moved needs `fewest` sweeps to find them, and may take `most` while it lacks pivots. */
export const CROSS_SWEEPS = { fewest: 2, most: 5 };
/** Compacting a surface may take `share` of the tolerance. It rounds to `rounding` of that, as a norm understates the worst point. */
export const COMPACTION = { share: 0.01, rounding: 0.1 };

// The error estimate

/** Two results can cross at the spots by luck, but not at `count` points within `deviations` of them too. */
export const NEIGHBOURS = { count: 16, deviations: 0.25 };
/** A Greek is compared at the spots alone, so a change that falls by more than this from the last counts as luck. */
export const FASTEST_GREEK_FALL = 4;
/** Enough for every corner of eight assets, and as many points again. */
export const REGION_PROBES = 512;
/** As shares of the maturity. Later than these, a grid that suits today no longer resolves the payoff's kinks. */
export const LATER_DATES = [0.25, 0.5, 0.75];
/** The solve that measures the error of fixed settings gets this share of the tolerance, since its own error counts too. */
export const FREE_SOLVE_SHARE = 0.5;
/** A rank cap is checked at `factor` times it plus `extra`. That run has an error too, so the gap counts `weight` times. */
export const RANK_CHECK = { factor: 2, extra: 4, weight: 2 };
/** A fixed grid with at least these bits and steps is finer than the pilot, so only a failed solve lies this far from it. */
export const STRAY = { fewestBits: 7, fewestSteps: 4, ofPrice: 0.25, ofSize: 5e-3 };
/** A contract goes through parity unless its forward is this many deviations out of the money, where the twin would swamp it. */
export const PARITY_REACH = 0.5;
