/** A step moves the spot by about vol × √step. Over that move the vol may change by at most this share of itself. */
export const VOL_CHANGE_PER_STEP = 0.25;
/** Under a vol table, the coarsest level has at least this many steps in the contract's life. */
export const FEWEST_STEPS = 16;
/** And about this many at most, however jagged the table. */
export const MOST_STEPS = 512;
/** A table's slope counts within this many deviations of the spot. Few paths go farther. */
export const SLOPE_DEVIATIONS = 3;
/** Each level halves the steps of the one before this many times. */
export const HALVINGS_PER_LEVEL = 2;

/** Sobol points fix the path on at least this many dates, where it depends on more than its end. */
export const FEWEST_ANCHORS = 8;
/** Later coordinates carry too little variance to repay the cost of a Sobol point. */
export const SOBOL_DIMENSIONS = 32;

/** A step's coefficients are tabulated this many deviations each side of the forward, and computed directly beyond. */
export const TABLE_DEVIATIONS = 6;
/** Their spacing, in deviations of the step. It shrinks with the step, so that its error is measured with the step's. */
export const TABLE_SPACING = 0.3;
/** Bounds the memory of a very short step. */
export const MOST_TABLE_NODES = 1024;
/** Keeps the mean of exp(curvature × z²) finite, and near 1, under a table too steep for the step. */
export const MOST_CURVATURE = 0.1;

/** A span is not searched for a touch whose chance is below exp(−this), or 1e-7. */
export const NO_TOUCH_EXPONENT = 16;
/**
 * A continuous barrier is searched down to spans of this share of the life. There the one nearest asset decides. The
 * error needs two assets and the path's extreme all within 1% of a deviation of the barrier.
 */
export const SHORTEST_SPAN = 2 ** -13;

/** In the units of `Walker.work`. */
export const WORK_LIMIT = 4e8;
