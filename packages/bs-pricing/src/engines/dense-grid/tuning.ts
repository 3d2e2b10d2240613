// Every tuned number of the dense-grid engine. After changing one, run `npm run bench:accuracy`.

/** Paths that leave the grid are worth about this share of the tolerance, even of the least price that counts. */
export const TAIL_SHARE = 1e-4;
/** The coarsest step, as a share of the log-spot's deviation, of its boundary layer, and of a corridor. */
export const COARSEST_STEP = { ofDeviation: 1 / 8, ofLayer: 1, ofCorridor: 1 / 8 };
/** The coarsest grid stays cheap however thin the layer is. Later levels must then catch up. */
export const MOST_FIRST_NODES = 2 ** 11;
export const MOST_NODES = 2 ** 20;
/** Time steps at level 0. They grow with the number of deviations that the drift covers, up to `most`. */
export const FIRST_STEPS = { fewest: 8, most: 64 };
/** In deviations over the life. The nodes that resolve a drift grow as its square. */
export const MOST_DRIFT = 50;
/** Stands in for a smaller deviation of the log-spot, so that the nodes stay apart. */
export const LEAST_DEVIATION = 1e-7;
/** Three results give two changes, of which one may be small by chance. */
export const TRUSTED_LEVELS = 3;
/** Errors of second order fall by this factor at each level. */
export const ERROR_RATIO = 4;
/** Beyond the work that the price took, runs for the Greeks alone may reach this many nodes times steps. */
export const GREEK_WORK = 3e7;
export const REGION_PROBES = 1024;

/**
 * The search for ridges scans so many `points`, and halves its step down to `finest`. At the `decisive` halving a kink
 * keeps a thousandth of its bend, and a smooth curve a millionth; `kept` lies between.
 */
export const RIDGE_SEARCH = { points: 4096, finest: 1e-13, decisive: 10, kept: 2 ** -15, most: 64 };
/** In the log-spot: wider than the search's error, and too narrow to change any value. */
export const BESIDE_RIDGE = 1e-11;
