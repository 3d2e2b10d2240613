// Lengths are in standard deviations unless stated. The first level of each knob suits a note at a tolerance of 1e-3.

/** Zeros in a table are taken as this, so that nodes can be spaced by it. An asset that starts with less is refused. */
export const LEAST_VOL = 1e-4;

export const AXIS = {
  /** Between nodes, over the period that a grid resolves. At 0.7 a skewed note's error is about 7e-4, and at 0.44, 5e-5. */
  spacing: 0.62,
  perLevel: Math.SQRT2,
  /** Axes end where the density is the allowed error's share of its peak, but at no more than this share. */
  loosest: 1e-3,
  /** Each level reaches further by enough to more than halve the mass beyond. */
  reachPerLevel: 0.25,
  /** An axis or a corridor spans at least this many resolved deviations, so that a stencil fits, and at most this many. */
  leastDeviations: 7,
  mostDeviations: 700,
  /** Where a vol all but stops for a while, nodes are spaced by this share of its mean so far. */
  leastOfLife: 0.2,
  /** Distances in vols are summed over this many legs. They only place nodes, so they need not be exact. */
  legs: 16,
  /** Enough to spread a table's kink over a stencil. */
  smoothingPasses: 6,
};

export const TODAY = {
  /** Gamma has a cusp wherever a vol table has a kink. The few nodes about the spots can afford to hold it to 0.5%. */
  atSpots: { nodes: 8, walk: 4, scores: 3 },
  overRegion: { nodes: 2.5, walk: 2, scores: 1.5 },
  /** As for `AXIS`. */
  mostDeviations: 500,
};

/** Where assets move almost as one, and the paths are thin across a kink. */
export const RIDGE = {
  /** Grids resolve this many times that thinness. It takes effect from a correlation of 0.92. */
  ofThinness: 2.5,
  /** A correlation of 0.995. Thinner paths would need more nodes than three assets can afford, from the first run on. */
  thinnest: 0.1,
  /** The error falls at its full rate once the thinness is this share of the spacing, and by this power less before. */
  resolved: 0.9,
  power: 3,
};

/** The walk that gives one asset's law over a step. */
export const CHAIN = {
  /** Its nodes to a deviation at level 0, where its error is a tenth of the grid's. Each level adds one. */
  fineness: 3,
  /** The mass beyond is 4e-8. */
  reach: 5.5,
  /** A first step takes its vols at this many times, and later steps at fewer. */
  pieces: 4,
  /** It also takes them anew where they jump, at any of these multiples of the spot: a smile may turn about one. */
  jumpProbes: [0.8, 1, 1.2],
  /** With a larger share of the mass moving at a tick, the walk would alternate between odd and even nodes. */
  mostMoving: 0.9,
  /** Over a shorter root of time, or a vol too small for this many nodes, the vol at the start serves for the whole move. */
  leastRoot: 0.02,
  mostNodes: 20_000,
};

/** The quadrature over one asset's move. */
export const SCORES = {
  /** Its spacing, as a share of the nodes' and of the asset's own noise. The aliases of both are then negligible. */
  ofNodes: 0.8,
  ofNoise: 1.1,
  /** The move is not a smooth function of its score under a table's kinks, so the points are no further apart than this. */
  widest: 0.6,
  /** Nor is a value at a barrier: there they are this share of the nodes' spacing, however short the step. */
  watched: 0.4,
  /** Less noise than this changes a variance by under 1e-6. */
  leastNoise: 1e-3,
  /** The factor and the noise add up, so scores reach further than the axes. */
  beyondAxis: 1.2,
};

/** The quadrature over a common factor. */
export const TERMS = {
  /** Two points give the variance. */
  least: 2,
  /** Points for each unit of the integrand's curvature, rounded up from a fifth. Each level cuts the error by three or more. */
  density: 1.2,
  roundUp: 0.8,
  perLevel: 1.4,
  /** So that the terms' error does not grow as finer nodes hold sharper jumps. */
  perNodeLevel: 1.15,
  /** The share of a squared spacing by which the grid smooths a jump: less before the first event, where no error averages out. */
  ofSpacing: 0.5,
  ofSpacingToday: 0.15,
  /** Minor factors of less strength share a stage, which moves a note by under 1e-4. Each level lowers the bound. */
  weak: 0.75,
  weakPerLevel: 4,
  /** Above this order, even points out to a little beyond the axes are fewer. */
  mostHermite: 16,
  beyondAxis: 0.8,
};

export const STEPS = {
  /** A contract's life has this many at level 0, since they also set what the grids resolve. */
  fewest: 8,
  /** Under skew they are no longer than this in years, where their error is about 1e-4, until there are this many. */
  underSkew: 0.25,
  most: 16,
  /** A period that is longer than a whole number of steps by this share, as a quarter of 92 days is, gets no extra one. */
  slack: 0.2,
  /** A level leaves whole a step that is this many times shorter than its longest. */
  trifling: 4,
  /** Tests that stand for a watch on a level are only first order, so they are this many times as frequent. */
  levelWatch: 2,
  /** Near a watch's trigger a step is this share of the time so far, from a first of this share of the longest. */
  grading: 0.5,
  firstShare: { tested: 1 / 64, bridged: 1 / 8 },
  /** An odd image is not quite smooth, so beside a barrier a grid resolves no more than this many steps. */
  resolvedAtWalls: 8,
};

export const VOL_JUMPS = {
  /** A vol jumps if it changes by this share within this many years to either side: a table's two rows for one jump are closer. */
  least: 0.01,
  instant: 1e-6,
  /** The error in a correlation that one step may bring. It falls with each level as the steps' other errors do. */
  ofTolerance: 0.2,
  perLevel: 4,
};

export const DIVIDENDS = {
  /** A dividend above this share of the forward gets a step of its own. Within a step one of this size errs by about 3e-5. */
  large: 0.05,
  /** A grid beside a drop resolves this share of the period, since the drop takes kinks from one grid to the other. */
  resolvedBeside: 0.25,
  /** An axis follows the spot down to this share of where it would end with no dividend, and further if many paths do. */
  leastLeft: 0.25,
  /** Down there a value is linear in the spot, and nodes spaced for this deviation still hold that to 1e-8. */
  widestDeviation: 0.4,
  /** What a spot keeps of itself if it is used up: below every axis as it ends a move, and few nodes away as it starts one. */
  crumb: 1e-150,
  leastMoving: 1e-3,
  /** The most by which a dividend within a step adds to its variance. More is asked only by a spot that is nearly used up. */
  mostSpread: 1,
  /** Near its escrow a spot has no vol. Nodes are spaced by at least this share of the full one. */
  leastVolShare: 0.1,
};

/** When fixings are taken as one continuous watch. */
export const FIXINGS = {
  /** It takes more than this many in a row, as close as this many would be over the contract's life, to save any work. */
  fewest: 8,
  leastInLife: 32,
  /**
   * Its error is at most this share of the contract's size, times the mean gap's share of the life to the power 1.5.
   * That is over twice the most seen on barrier options. Fixings are tested one by one if it is above this share of the tolerance.
   */
  bias: 0.02,
  ofTolerance: 0.2,
  /** A gap this many times that ends the watch. A long weekend does not. */
  longestGap: 3,
  /** The first fixings are tested one by one, unless the trigger is this many deviations off by then. A week of them, doubled at each level, ends on the same weekday. */
  exact: 5,
  near: 4.5,
  /** The gaps about a step are averaged over this many more on either side: three weeks. */
  around: 15,
};

export const RANK = {
  /** The error falls about as the square of the rank, so this more than halves it. */
  first: 4,
  perLevel: 1.5,
  /** Multiples of a step's rank. With less, an event's error or a cross's noise is the largest part of the rank's. */
  atEvents: 1.5,
  atCrosses: 2,
  /** A state of smaller amounts needs less: this power of its size, which counts as at least this. */
  ofSize: 0.25,
  leastSize: 0.01,
  /** A cross starts from random pivots. It needs a further sweep if it has no earlier value to build on. */
  sweeps: 2,
  coldSweeps: 3,
};

/** The norm that values are rounded in. Powers from a half to 1 were tried on notes and baskets, and these did best. */
export const NORM = {
  /** Each axis's variance is the largest eigenvalue of the correlation to this power. */
  ofSpread: 0.7,
  /** The weight is divided by this power of the value's growth. */
  ofSize: 0.75,
  /** With no floor, roundoff in the tails would be magnified until it reached the middle. */
  floor: 1e-3,
};

export const FIRST_LEVELS = {
  /** The rank's, by the number of assets. With two, rank costs little, and a low one can stall by luck. */
  rank: [0, 0, 3, 1],
  otherRank: 2,
  /** On one asset nodes cost little, and nothing averages out where a kink falls between two. */
  oneAssetNodes: 1,
  /** Below this tolerance, the rank and the nodes start one level higher for each decade, up to this many. */
  tolerance: 1e-3,
  mostDecades: 2,
};

/** The first run is repeated with wider axes if its price is below this share of the contract's size. */
export const PILOT_SHARE = 0.5;

/** The error that is left after a change, over that change, by how fast the changes fall: 4, 3, 2 or √2 times a level. */
export const REMAINDER = { nodes: 0.3, secondOrder: 0.5, halving: 1, rough: 2.5 };

/** For the Greeks it is at least this: a derivative reaches its full order later than the value does. */
export const LEAST_GREEK_REMAINDER = 0.6;

/** A change that falls by more than this from one level to the next is more likely luck than progress. */
export const FASTEST_FALL = { rank: 8, steps: 6, terms: 16, nodes: 16 };

/** An error is measured again once a knob that adds to it has gone up by this many levels. */
export const STALE_LEVELS = 2;

/** A change at the spots counts as it would this far away, by the next event or at most this share of the contract's life. */
export const NEARBY = { deviations: 0.5, ofLife: 0.25 };

/** Points at which a region's error is measured, and the margin for the worst lying between them. */
export const PROBES = 512;
export const UNPROBED = 1.2;

/** What a run's multiplications are counted by. The count is right to a factor of about three. */
export const WORK = {
  /** The nodes in a row of a step's matrix, and the cost of making that row. */
  band: 30,
  kernelRow: 3000,
  /** The walk from one node, over the cube of its fineness. */
  walk: 300,
  /** A cross's samples and factorizations, for each entry of the train that it makes. */
  sample: 3000,
};

/**
 * The multiplications that may go to the Greeks alone, which beside a jump may never settle: `ofPrice` times those that
 * the price took, but always `least`, a second or two, and never over `most`, a third of the default budget.
 */
export const GREEK_WORK = { ofPrice: 6, least: 2e9, most: 3e10 };

/** Shares of what the tolerance allows. */
export const REFINEMENT = {
  /** A lower level is kept if its error is below this. The nodes come last, and rarely need the whole of what is left. */
  spare: 0.35,
  /** The Greeks' errors add as squares, so this takes a quarter. */
  spareOfGreeks: 0.5,
  /** The rank is raised to within this before the other knobs are tried. */
  rankFirst: 0.5,
  /** Once knobs that cannot be raised take this much, the rest cannot make up for it. */
  stuck: 0.9,
};

export const MEMORY = {
  /** Numbers in one rounding, and nodes on all dates. A run within both stays under 1 GB. */
  mostEntries: 6e7,
  mostNodes: 4e6,
  /** Numbers that an adjoint may keep, by a count that errs high. */
  mostOnTape: 1.2e8,
};

export const ADJOINT = {
  /** The shift of a Brownian motion that gives a derivative in it. Its own error and its roundoff are both below 1e-4. */
  nudge: 1e-5,
};
