// The tuned numbers of the smile fit. A deviation is an implied vol times the root of its time.

/** Raise this with any change that alters a fit, so that saved fits are made again. */
export const METHOD_VERSION = 1;

// Quotes

/** An option worth less than this share of the forward (about 6 deviations out) has no vol that a solve can resolve. */
export const LEAST_VALUE = 1e-10;
/** Nor has one whose deviation is above this: it is worth its upper bound, to 0.3%. */
export const MOST_DEVIATION = 6;
/** Nodes and spots are never spaced for a deviation below this, so that rounding keeps them apart. */
export const LEAST_DEVIATION = 1e-5;
/** Quotes are rounded to 0.01 vol points, so arbitrage that a move of this size removes is not named. */
export const ROUNDING = 1e-4;
/** A convex curve is sought through quotes at most this many apart, which keeps the search linear in their number. */
export const LONGEST_GAP = 24;
/** Calendar spreads are tested over this many later expiries, and a quote is compared with as many around it. */
export const CALENDAR_REACH = 4;
/** A later quote with less than this weight in a calendar spread is not blamed for it. */
export const LEAST_LEG = 0.1;
/** An odd vol at the money marks a whole expiry as stale. It counts this many times one in a wing, where vols vary more. */
export const ROW_WEIGHT = 3;
/** A quote in calendar arbitrage is aimed at so as to leave this share of the usual forward variance: a third of the vol. */
export const LEAST_FORWARD_SHARE = 0.1;
/** The next expiry guides one that has at least this share of its deviation. Further off, it has time to catch up. */
export const GUIDING_RATIO = { wings: 0.5, gaps: 0.8 };
/** In the coordinate of the knots: about one guide for every two. */
export const GUIDE_SPACING = 0.4;
/** How far off a guide may be, as a share of its vol. Any quote near it wins. */
export const GUIDE_NOISE = 0.005;
/** A miss above 0.1 vol points is reported. */
export const REPORTED_MISS = 1e-3;
/** A warning names this many quotes, and counts the rest. */
export const NAMED_QUOTES = 5;

// The table

/** Enough for a few spots between any two knots, and few enough for the engines to scan at each step. */
export const TABLE_SPOTS = 140;
/** Digits kept of a local vol: the rest would double the size of a file, and move no price. */
export const TABLE_DIGITS = 7;
/** Years over which one expiry's row gives way to the next: three seconds. */
export const ROW_CHANGE = 1e-7;
/** The largest vol that a table may hold. */
export const MOST_VOL = 4;
/** A local vol stays above this share of its expiry's lowest quote, so that no engine meets a vol of zero. */
export const LEAST_VOL_SHARE = 0.1;

// The forward equation

/** Nodes are this share of their distance from the spot apart. The error is then 0.1% of the vol, 6 deviations out. */
export const NODE_SPACING = 0.035;
/** The widest spacing in the logarithm. The compact scheme needs neighbouring cells of like size. */
export const WIDEST_SPACING = 0.15;
/** The grid ends this many deviations beyond the outermost strike, from where few paths return. */
export const GRID_MARGIN = 4;
/** And no further than this in the logarithm: a martingale gets e⁹ times as high with a probability of 1e-4. */
export const WIDEST_MARGIN = 9;
/** Steps for an interval that holds all the variance so far. A tail 6 deviations out then grows e^1.5 times a step. */
export const FULL_STEPS = 12;
/** Steps for any interval. They damp what the change of row at its start excites. */
export const FEWEST_STEPS = 3;
/** The forward moves at most this many deviations a step, as a step reads the local vol only at its middle. */
export const DRIFT_A_STEP = 0.04;
/** Bounds the cost where the vol is tiny beside the carry. */
export const MOST_STEPS = 48;
/** A step ends where dividends have added up to this share of the forward. Smaller ones are averaged over a step. */
export const DIVIDEND_A_STEP = 0.003;

// The spline

/** In asinh(deviations from the forward): a quarter of a deviation at the money, and wider in the wings. */
export const KNOT_SPACING = 0.25;
/** Bounds the cost where strikes lie hundreds of at-the-money deviations out. */
export const MOST_KNOTS = 36;
/** The usual curvature of the log vol, in that coordinate. The penalty on roughness is one at this size. */
export const USUAL_CURVATURE = 0.5;
/** Its usual slope. The ratio of the two is the distance over which a slope dies out where there are no quotes. */
export const USUAL_SLOPE = 0.5;
/** How far it usually is from the log of the forward implied vol. This only settles what the quotes leave open. */
export const USUAL_LEVEL = 2;

// The optimizer

/** The first pass takes the quotes to be this uncertain, as a share of the vol, and so finds a very smooth fit. */
export const FIRST_NOISE = 0.01;
/** Each pass trusts them this many times more than the last. */
export const NOISE_RATIO = 3;
/** No pass trusts them beyond 0.01 vol points, to which they are rounded. */
export const LEAST_NOISE = 1e-4;
/** The passes end once no clean quote is missed by more than 0.025 vol points. */
export const TARGET_MISS = 2.5e-4;
/**
 * A last pass pushes the misses of clean quotes into a band of 0.07 vol points, which leaves the engines room within
 * 0.1. It is not tried on a miss beyond `reach`, nor kept if it changes a log vol by more than `mostChange`: a spike.
 */
export const BAND = { width: 7e-4, noise: 1e-5, reach: 5e-3, mostChange: 0.7 };
/** An expiry is noisy if at least this many of its quotes, and this share of them, allow arbitrage among themselves. */
export const NOISY = { count: 4, share: 0.15 };
/** Misses beyond this many times the noise count for less. Under normal noise that costs 5% of the efficiency. */
export const OUTLIER = 2.4;
/** A pass ends when a step gains less than this share of the cost, or of one, in units of χ². */
export const LEAST_GAIN = 3e-3;
/** Steps in one pass. Clean quotes take two to five. */
export const MOST_ITERATIONS = 40;
/** The Jacobian is taken again once a log vol has moved this far. */
export const JACOBIAN_REACH = 0.2;
/** No step changes a log vol by more than this, beyond which prices are far from linear in it. */
export const LONGEST_STEP = 1;

// Refits

/** A move of the quotes or the zero rates beyond this is fitted anew. */
export const SMALL_MOVE = 0.01;
/** So is one beyond this share of a quote. */
export const SMALL_SHARE = 0.25;
/** Newton steps an expiry. The first is exact to first order, and the second removes the second-order error. */
export const REFIT_STEPS = 2;
/** The noise of a move, beside the usual roughness of its effect. The implied vols then follow it to about 0.1%. */
export const REFIT_NOISE = 5e-4;
/** A refit changes a local vol by at most this share of itself, so that it stays positive. */
export const REFIT_RANGE = 0.9;

/** Characters of quotes and fits kept in memory: about 400 surfaces of the usual size. */
export const CACHE_SIZE = 16e6;
