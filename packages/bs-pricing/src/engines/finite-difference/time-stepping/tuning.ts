// Every tuned number of time stepping alone. Those of its grid are in ../tuning.ts.

/**
 * Steps to maturity on the first level. A first-order scheme needs the most. Near the exercise boundary, dates matter
 * more than spacing. On several assets' binary cores, more steps would only add more rounding.
 */
export const FIRST_STEPS = { backwardEuler: 6, american: 4, americanFixed: 3, usual: 3, binaryCores: 2 };
/** The drift against a barrier multiplies the steps by up to this. Past it, further levels must do the work. */
export const MOST_STEP_FACTOR = 8;
/** Where a table's variance is read to place the steps, in deviations from the spot: where most paths are. */
export const VARIANCE_PROBES = [-1, 0, 1];
/** Two rows of a table closer than `longest`, half a minute, make a jump. More jumps than `mostCount` average out. */
export const VOL_JUMP = { longest: 1e-6, mostCount: 40 };
/** Face values are rounded to this, which sheds only the rank that taking away the inside adds. */
export const FACE_TOLERANCE = 1e-10;

// One core per bit

/** The unknowns change little in a step, so one sweep from them reaches about this accuracy. */
export const ONE_SWEEP_ACCURACY = 5e-5;
/** For a finer accuracy than that. More would gain little beside the step's other errors. */
export const MOST_SWEEPS = 4;
/** Ranks between bits, as a multiple of those between assets. More gains little over a step's other errors. */
export const BIT_RANKS = 1.65;

// One core per asset

/** Each core is solved to this share of the plan's accuracy, since what is left adds up over the steps. */
export const SOLVE_SHARE = 0.03;
/** Sweeps that turn random directions into useful ones. */
export const COLD_SWEEPS = 3;
/** From one event to the next, ranks may grow to `factor` times plus `extra`, and always to `ofPlan` of the planned rank. */
export const RANK_ROOM = { factor: 1.2, extra: 2, ofPlan: 0.5 };
/** A guess with less than this share of a bond's rank is mostly random padding, and takes cold sweeps. */
export const WARM_RANK = 0.5;
/** A core's solve that needs more has failed, and the run is reported as unsound. */
export const MOST_ITERATIONS = 200;
/** Directions kept before a restart. Each costs two blocks of memory. */
export const KEPT_DIRECTIONS = 6;
