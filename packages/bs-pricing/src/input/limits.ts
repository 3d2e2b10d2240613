/** The most that the package accepts. Past these it refuses at once. */
export const LIMITS = {
  /** In one contract. */
  assets: 200,
  /** In a market that `contract.assets` picks from. */
  marketAssets: 5_000,
  /** Characters in an asset's name. */
  nameLength: 100,
  bits: 16,
  /** Entries in one list of times, or of holidays. */
  dates: 10_000,
  /** Observations of a note with both memory and issuer calls. Each adds a state to solve for. */
  callableMemoryDates: 260,
  /** Years. */
  maturity: 100,
  barriers: 400,
  /** Times, and spots or strikes, in one table of vols. */
  tableSide: 1_000,
  /** Pillars of one curve. */
  pillars: 1_000,
  timeSteps: 100_000,
  maxRank: 1_024,
  keepTimes: 400,
  quotes: 10_000,
  /** Bytes in a saved surface. */
  surfaceBytes: 1_073_741_824,
} as const;
