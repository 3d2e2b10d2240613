// Every tuned number of the principal-axes engine. After changing one, run `npm run bench:accuracy`.

// The frame

/** Below this share of the largest, a variance is rounding error. */
export const NEGLIGIBLE_VARIANCE = 1e-13;
/** A level with less than this share of the variance that perfect correlation would give it is hedged, and leads no axis. */
export const RISKLESS_LEVEL = 1e-6;
/** Stands in for a slope of zero, by whose root the level's frame divides. */
export const LEAST_SLOPE = 1e-8;
/** A correlation matrix with a smaller eigenvalue is too near singular for its root to be inverted. */
export const LEAST_EIGENVALUE = 1e-9;
/** In that frame a quiet asset's gamma magnifies every error by the square of the ratio of the vols. */
export const LEAST_VOL_RATIO = 2e-3;
/** A later frame must beat an earlier one by this factor, so that the pilots' noise does not choose. */
export const FRAME_ADVANTAGE = 0.8;
/** Noise below this share of the tolerance is harmless, so among quiet frames the smallest grid wins. */
export const HARMLESS_NOISE = 0.03;
/** The price that the pilots assume, as a share of the size. The box depends only on its logarithm. */
export const PRICE_GUESS = 0.02;
/**
 * A growing payoff gets a change of measure once its log has this much variance: below that the plain paths cover it.
 * The plain measure keeps its share, for the bounded part of the value.
 */
export const MEASURE_CHANGE = { leastVariance: 0.1, plainShare: 1 / 3 };

// What each axis must resolve

/** The deviation that stands for the whole problem stays in this range, so that extreme vols still get a usable scale. */
export const TYPICAL_DEVIATION = { least: 1e-4, most: 0.5 };
/**
 * Even a price at the spots alone is fitted over a neighbourhood, for the Greeks' sake. It is `most` of the typical
 * deviation, but no more than `ofFeature` of the finest feature, which would cost nodes, down to `least`.
 */
export const NEIGHBOURHOOD = { most: 0.2, ofFeature: 0.7, least: 0.002 };
/** A kink that nothing smooths would ask for endless points; refinement takes it from here. */
export const MOST_FEATURES = 16;
/** A kink this many smoothing lengths from every path's mean is as good as smoothed that much. */
export const FAR_KINK = 7;
/** Points at which a curved level's slopes are sampled. Their mean square only sets a spacing, so a few will do. */
export const SLOPE_SAMPLES = 128;
/**
 * A kink faces an axis where the `cosine` of their angle is above this. That is looked for at `samples` points, drawn with a
 * `widening` of the paths so as to reach four deviations. Many assets get fewer: `work` over the square of their number.
 * The fold itself is found by `halvings`, within `reach` deviations of the first axis.
 */
export const FOLD = { cosine: 0.6, samples: 1024, widening: 1.5, work: 4e5, reach: 5, halvings: 10 };

// The grid

/** The pilots' level, one coarser than the first that may count as fine. */
export const FIRST_LEVEL = -1;
/** A backstop for a contract whose axes stop growing, and so never reach `MOST_NODES`. */
export const LAST_LEVEL = 24;
/** One core holds a whole axis, so the grid's size is paid for in full. */
export const MOST_BITS = 12;
export const MOST_NODES = 2 ** 16;
/** The step at level 0, as a share of the distance over which the value changes. */
export const STEP_AT_LEVEL_0 = 0.42;
/** No step resolves less than this many ranges of the axis, nor this much of a log-spot, since exp(x) changes over one. */
export const LONGEST_FEATURE = 1.5;
/** The box leaves out about this share of the paths at most, however loose the tolerance. */
export const MOST_TAIL_MASS = 1e-3;
/** Over a region, an axis opens by at most this share of the region's extent today: the extent covers the rest. */
export const REGION_SPREAD = 0.1;
/** Roughness is an axis's range over its finest feature. Below `flat` one node will do; from `smooth` on, even nodes beat Hermite's. */
export const ROUGHNESS = { flat: 1e-9, smooth: 0.3 };
/** Hermite nodes: `base`, one more per level, and more for exp(x) over a wide range and for kinks. Past `most`, even nodes do better. */
export const HERMITE_NODES = { base: 4, perRange: 4, perRoughness: 10, most: 31 };
/** An event is smoothed only until the one before, so from `events` of them steps shrink as their root, down to `least`. */
export const FREQUENT_EVENTS = { events: 4, least: 0.5 };
/**
 * How much finer the steps are with one and with two axes that cross kinks, where points cost little. They pay most
 * for exercise, whose kink is not averaged.
 */
export const FEW_AXES_BOOST = { european: [2, 1.4], american: [3, 1.4], bermudan: [5, 2] };
/** Keeps the values at the ends of an axis from being left to rounding error. */
export const WEIGHT_FLOOR = 1e-5;

// American exercise

/** Dates double with each level, so this leaves the pilots two: the fewest from which to extrapolate. */
export const DATES_AT_LEVEL_0 = 4;
/** Waiting for the first date may cost `ofTolerance` of the tolerance, and it comes within `ofLife` of the first interval. */
export const FIRST_DATE = { ofTolerance: 0.5, ofLife: 1 / 256 };
/** A share s of the dates lies before s²(a − b·s) of the life: steps grow from nothing, and end at 0.4 of the mean. */
export const DATE_GRADING = { a: 2.6, b: 1.6 };
/**
 * The time value near the spots is sampled at `samples` points, over `reach` deviations of the first step and within
 * `clip` of those. `nodes` at half a deviation apart cover them.
 */
export const TIME_VALUE = { samples: 128, reach: 1.5, clip: 2, nodes: 16 };
/** In the log-spots. Over a smaller move, the gain from waiting would be lost in rounding. */
export const LEAST_MOVE = 3e-5;

/**
 * A thin layer's `horizon` is in the times that drift takes to match one deviation: by then it is three and a half ahead.
 * Beyond `ofLife`, the usual dates resolve it. Rounding allows no deviation below `least`. Over a region it counts as
 * resolved once `steps` of the first date's grid fit in one deviation of the horizon.
 */
export const THIN_LAYER = { horizon: 12, ofLife: 1 / 2, least: 1e-9, steps: 8 };

/**
 * A ridge acts over `reach` deviations of a step. A step under `leastOfCell` of a cell, or under `leastDeviation`, rounds
 * nothing off. Spots are on a ridge if their distance is worth `tie` of the tolerance at most. Otherwise the first date's
 * grid is spread over `spread` of that distance, so that its averaged kink stays clear of them. Kinks are averaged
 * over `averaging` deviations of a step, which leaves about a thousandth of what the step itself rounds off. The residual
 * correction does not follow the slopes that the premium reads, so each level has `rank` times the rank instead.
 */
export const RIDGE = {
  reach: 4,
  leastOfCell: 0.3,
  leastDeviation: 1e-9,
  tie: 0.25,
  spread: 0.5,
  averaging: 0.7,
  rank: 1.15,
};

// Continuous barriers

/** The most of a barrier's boundary layers that the paths and the region may span, since even nodes must resolve each. */
export const MOST_BOUNDARY_LAYERS = 16;
/** Values go on smoothly this many nodes past a barrier, so that no interpolation stencil meets a kink. */
export const GHOST_NODES = 6.5;
/** Only the ghost nodes nearest to a barrier are ever read, so their weight falls by `decay` with each, down to `least`. */
export const GHOST_WEIGHT = { decay: 0.3, least: 1e-3 };
/** Vols this close differ by rounding alone. */
export const SAME_VOL = 1e-12;
/** In deviations of a step. The density beyond is 1e-12 of its peak. */
export const STEP_TAIL = 7.5;
/** A bridge that starts and ends this many deviations from a barrier does not touch it, to rounding error. */
export const BRIDGE_TAIL = 8;
/** In deviations of a step: over so short a panel, three Gauss points integrate its density. */
export const WIDEST_PANEL = 1 / 3;

// Vols that change with time

/** A covariance between axes below this share of their scales is rounding error. */
export const NEGLIGIBLE_COUPLING = 1e-10;
/**
 * What a step may leave out at level 0, as multiples of the tolerance, taken as at most `loosest`. A term's size is a bound
 * that its effect on a price stays far below. Between N American dates, the multiple is `american` / N².
 */
export const REMAINDER_ACCURACY = { series: 4, shifts: 1, american: 100, loosest: 1e-2 };
/** Past this power of a coupling, or this ratio from one power to the next, a series is not trusted. Past `mostTerms` on a bond, shifts cost less. */
export const SERIES = { mostPower: 6, mostRatio: 0.6, mostTerms: 32 };
/** A rounded sum of shifts costs as much as a series whose ranks multiply to `perShift` for each shift, and `perSum` more. */
export const SHIFT_COST = { perShift: 1.5, perSum: 6 };
/** The residual correction does not see the rounding of a sum of shifts, so that keeps this many times the cross's rank. */
export const SHIFT_RANK = 2;
/** Even shifts go this many deviations past where their density is negligible, for values that grow. */
export const SHIFT_TAIL = 0.5;
/**
 * Hermite nodes cost an American price about 1/400 of the squared coupling of their axis, read at `samples` times. So that
 * square may be `perTolerance` times the tolerance, for a tenth of it.
 */
export const HERMITE_COUPLING = { samples: 8, perTolerance: 40 };
/** Values on even nodes are as smooth as if they had diffused over this many steps. */
export const GRID_SMOOTHING = 0.7;

// The cross at each event

/** Enough for most baskets, so that the pilots cost little. A region has no residual correction, and starts higher. */
export const FIRST_RANK = { spots: 12, region: 16 };
/** The first cross of a state starts from random pivots, and needs several sweeps. Later ones start from the date before. */
export const SWEEPS = { fewestCold: 2, mostCold: 8, mostWarm: 2 };
/** Powers of the weights in a search for a payoff that no likely path reaches: far out, and back if it is found. */
export const SEARCH_POWERS = { out: [0.05, 0.05, 0.05], back: [0.3, 1, 1] };
/** Kinks are sharp at maturity and soon smooth. There the rank is up to `most` times higher, `perDate` for each date that it serves, and that falls by the power `decay`. */
export const RANK_AT_MATURITY = { most: 1.5, perDate: 1 / 4, decay: 0.8 };
/**
 * Truncation only saves work at easy bonds, so it is a small share of the tolerance, taken as at most `loosest`. It
 * falls by `rankPower` with the rank, or more rank would go unused.
 */
export const TRUNCATION = { loosest: 1e-3, spots: 0.02, region: 0.01, rankPower: 3 };
/** Curvature along an axis with less than this share of the widest variance is lost in the norm, yet counts fully in the gammas. */
export const NARROW_AXIS_RATIO = 25;
/** Greeks divide by the cone's width, so truncation shrinks with the time from today, down to this share. */
export const EARLIEST_TRUNCATION = 0.05;
/** The spots of one batch stay in the processor's cache. */
export const BATCH_ENTRIES = 16384;
/** These keep a run under about 600 MB. A cross holds two pivots per rank, and `axesPerBlock` axes' nodes count as one block. */
export const MEMORY = { blockEntries: 8e6, pathEntries: 1e7, pivots: 512, axesPerBlock: 16 };
/** A prime above the count of sweeps in a run, so that no two runs share a seed. */
export const SEED_STRIDE = 1_000_003;

// The residual correction

/** Fewer paths would give a standard error that cannot itself be trusted. */
export const FEWEST_PATHS = 512;
/**
 * The residuals are largest far out, where the weights are small. Paths that end with this much more variance, over the
 * root of the number of axes (at least `fewestAxes`), meet those often enough.
 */
export const PATH_WIDENING = { variance: 1.7, fewestAxes: 4 };
/** A payoff whose centre of mass lies between these deviations gets half of the paths: nearer needs none, and farther is noise. */
export const FAR_PAYOFF = { nearest: 1.5, farthest: 6 };
/** The change in a state, as a share of the size, by which an event's slope is found: far above rounding, and below any residual that matters. */
export const SLOPE_NUDGE = 1e-7;
/** Standard errors of the correction that the estimate covers. */
export const CONFIDENCE = 3;
/** The share of the tolerance that they may take. */
export const NOISE_SHARE = 0.5;
/** The correction mends the price, but not the Greeks or the exercise rule. Both are sound if it is within this many tolerances. */
export const MOST_RESIDUAL = 3;

// The choice of rank and paths

/** Covers the error of a standard error, and the noise that a finer level adds. A repeat would cost more. */
export const PATH_MARGIN = 1.8;
/** The factors on the rank that are compared. */
export const RANK_STEPS = [1, 1.2, 1.45, 1.75, 2.1];
/** The paths needed fall as this power of the rank. One bond's singular values fall faster than a chain's. */
export const PATHS_PER_RANK = { oneBond: 6, moreBonds: 3.5 };
/** A run's usual rank is at most this many times the planned one: its largest is at maturity. */
export const USUAL_RANK = 1.25;
/** Rough nanoseconds for one call of the cross, and for one path on one date and axis. Only their ratio matters. */
export const COST = {
  call: { base: 35, perAsset: 4, perRank: 1.2 },
  path: { base: 100, perAsset: 2, perSquaredRank: 0.15 },
};
/** A repeat with the same rank needs this many times the paths to be worth making. */
export const LEAST_PATH_GAIN = 1.1;

// The error estimate

/**
 * What the last change between levels, and the one before it, say of the error. Each factor is at least that of the
 * slowest convergence seen: h³ for averaged kinks, the 3/2 power of the time step after extrapolation, and h² with any
 * sign for a kink that is not averaged, or for exercise beside a barrier or on a jump, and h for a jump that nothing smooths.
 * With too few levels nothing is known of the rate.
 */
export const CHANGE_FACTORS = {
  smooth: [1.25, 0.35],
  american: [0.75, 0.16],
  erratic: [1.5, 0.6],
  firstOrder: [3, 2],
  untrusted: [2, 2],
} as const;
/** Two changes in a row below this share of the second extrapolated term show that the series in √Δt holds. */
export const SERIES_SET_IN = 0.1;
/** Below this share of its mean variance, an asset moves less than a cell from one monthly date to the next. */
export const QUIET_VARIANCE = 0.1;
/** The share of the tolerance that stands for what steps leave out of the covariance between axes. The most seen is 0.04. */
export const REMAINDER_SHARE = 0.05;
/** Three results give the two changes. Each order that is extrapolated away takes one more level. */
export const TRUSTED_LEVELS = 3;
/**
 * Erratic errors are worst on small grids. Runs with fewer calls than these cost next to nothing, so they go on until
 * the error is within `ofTolerance` of the tolerance, and the smallest until there are `levels`.
 */
export const MARGIN = { cheapCalls: 3e5, triflingCalls: 2e4, ofTolerance: 1 / 4, levels: 4 };
/** A run is repeated once its noise is this many times its target: a smaller gain would not pay for it. */
export const REPEAT_EXCESS = 1.2;
/** Once the residual reaches this share of the most that is trusted, the rank rises by `factor` before it gets there. */
export const RESIDUAL_RANK = { share: 0.7, factor: 1.45 };
/** A new level aims at `ofTarget` of the noise target, to spare a repeat; but need not beat `ofGridError` of a far too coarse grid. */
export const NEXT_NOISE = { ofTarget: 0.8, ofGridError: 1 / 16 };

// The Greeks

/**
 * Runs for the Greeks alone begin only while all calls so far are within `ofPrice` times those that the price took. That
 * allowance is at least `least`, about a second's worth, and at most `most`, as the next run costs twice all before it.
 * The rank is raised if its error is above 1 / `rankFirst` of the grid's.
 */
export const GREEK_WORK = { ofPrice: 4, least: 1e7, most: 6e7, rankFirst: 2 };
/** As a multiple of the distance from the control run. A derivative's error falls more slowly with the rank than a price's. */
export const GREEK_RANK_ERROR = 1.2;

// A region

/** Enough for every corner of ten assets, and as many points again. */
export const REGION_PROBES = 2048;
/** The probes are many, but the worst point of the region may lie between them. */
export const UNPROBED = 1.15;
/**
 * The control run has `rank` times the finest run's rank. It has the larger error, so `errorShare` of their difference
 * counts. A replaced run whose rank is in the range `reusable` serves as the control.
 */
export const CONTROL_RUN = { rank: 0.7, errorShare: 0.7, reusable: [0.65, 0.75] };
/** Errors of rank should be within `ofTolerance` of the tolerance, unless the grid's are `belowGrid` times larger anyway. */
export const RANK_ERROR = { ofTolerance: 0.5, belowGrid: 8 };
/** An earlier level with less than this share of the finest rank spoils the changes between levels. */
export const STALE_RANK = 0.95;
/** The rank grows by the `power` of the excess error, at most `most` times. Past `urgent` it does not wait for enough levels. */
export const RANK_GROWTH = { power: 0.4, most: 2, urgent: 5 };

// Today's field

/** The nodes that an eight-point stencil needs beyond each end of the region. */
export const STENCIL_MARGIN = 3.5;
/**
 * The step is at most `ofFineness` of what the level's fineness asks, but need not be under `ofGrid` of the first date's.
 * At the spots alone it is `atSpots` of that, for the gammas; and never under `least` of it, where rounding would show.
 */
export const TODAYS_STEP = { ofFineness: 0.6, ofGrid: 0.5, atSpots: 0.5, least: 1 / 4 };
/**
 * Compressing the surface may take `share` of the tolerance. Rounding starts at `first` of the tolerance, and tightens
 * tenfold until that holds or it is `finest`. Nodes outside the region keep the weight `leastWeight`.
 */
export const COMPRESSION = { share: 0.03, first: 1 / 300, finest: 1e-13, leastWeight: 1e-4 };

/** Beyond this many fixings of barriers, common factors is the faster. */
export const DENSE_FIXINGS = 24;
/**
 * Where drift covers `least` deviations over the life, an American option on one asset needs hundreds of dates, and a dense
 * grid is the faster. Beyond `most`, that needs too many nodes, as they do not move with the drift.
 */
export const STRONG_DRIFT = { least: 1.5, most: 10 };
