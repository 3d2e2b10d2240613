// Every tuned number of the space-time solver alone. Those of its grid are in ../tuning.ts.

// The time grid

/** Steps on the first level. A surface answers on later dates too, which fewer steps separate from maturity. */
export const FIRST_STEPS = { price: 4, surface: 16 };
/** Steps cost only their logarithm to solve, but a surface stores each. */
export const MOST_FIXED_STEPS = 1024;
/** Backward-Euler steps that damp the payoff's kink before Crank-Nicolson takes over (Rannacher 1984). */
export const DAMPED_STEPS = 2;
/** Face values change slowly, so they are built on `gaps` intervals at the first level, and interpolated through `points`. */
export const FACE_DATES = { gaps: 4, points: 4 };

// Scaling in time

/** A value that grows like Sᵖ gains ½(pσ)²T in its logarithm. The weights and the mixed terms add to that. */
export const DECAY_PER_LOG_GROWTH = 3;
/** Beyond this, the scaling that keeps the system definite would sink today's value below what truncation drops. */
export const MOST_LOG_GROWTH = 2;

// Ranks and rounding

/** A plan's ranks suit one date. All dates need this many times more, or refinement would see the cap and not the grid. */
export const ALL_DATES_RANK = 1.5;
/** The norm spans all dates, and truncation may spend its whole allowance on the one that is read. */
export const ALL_DATES_MARGIN = 3;
/**
 * One asset's ranks are cheap. It rounds to `ofTolerance` of the tolerance, or on a fixed grid to `gamma` times the
 * squared spacing, which leaves second differences clean; and never past `finest`, where sweeps meet rounding error.
 */
export const ONE_ASSET_ROUNDING = { ofTolerance: 1e-2, gamma: 1e-5, finest: 1e-11 };
/** The smoothed bands are summed this much more accurately than the solve, or rounding would bring its noise back. */
export const SUM_MARGIN = 30;

// Sweeps

/** A solve that has not settled by then is reported as unsound. */
export const MOST_SWEEPS = 16;
/**
 * Every sweep drops some of what the one before it found, so the change levels off above the accuracy: at up to this
 * many times it, or at the rank cap at up to this share of the norm. A solve that moves by more has failed.
 */
export const CHANGE_FLOOR = { ofAccuracy: 30, atCap: 0.01 };
/** A change that keeps more than this share over two sweeps has levelled off. */
export const LEVELLED = 0.7;
/** A change that matters to no price, however much was asked. */
export const NEGLIGIBLE_CHANGE = 1e-6;
/** A sweep that changes this many times the accuracy leaves the ranks about right, so MALS hands over to AMEn. */
export const HANDOVER = 100;
/** A rerun starts all but solved. It is differenced, so it goes `margin` times past the accuracy. */
export const RERUN = { sweeps: 3, margin: 1000 };

// Smoothing

/** Dates are smoothed in bands, each as far as its date nearest to maturity allows. As shares of the maturity. */
export const BANDS = [0, 0.2, 0.45, 0.75];
/**
 * Gaussians are placed `margin` spacings beyond each end of an axis. More than `most` would cost more than the solve,
 * and more than `ofNodes` of the nodes would remove no noise.
 */
export const GAUSSIANS = { margin: 3, most: 256, ofNodes: 0.75 };
