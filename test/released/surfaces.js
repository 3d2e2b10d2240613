// The surfaces that a release records: every engine with every kind of contract that it prices.
const one = { spots: [100], vols: [0.25], dividends: [0.02], rate: 0.04 };
const two = {
  names: ["ACME", "BOLT"],
  spots: [100, 90],
  vols: [0.25, 0.35],
  dividends: [0.02, 0],
  rate: 0.04,
  correlation: 0.3,
};
const skew = (values) => ({ ...one, vols: [{ times: [0, 1], spots: [70, 100, 130], values }] });

const put = { payoff: "basket", type: "put", strike: 105, maturity: 1 };
const barrier = (knock, more) => ({
  ...put,
  barriers: [{ asset: 0, direction: "down", knock, level: 85, ...more }],
  rebate: 1,
});
const note = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 90],
  observationTimes: [0.5, 1],
  autocallLevel: 1,
  couponLevel: 0.85,
  coupon: 4,
  knockInLevel: 0.7,
};

export const straddle = ([spots]) => spots.map((spot) => Math.abs(spot - 100));

const european = {
  "basket-call": [two, { ...put, type: "call", strike: 185 }],
  "min-put": [two, { ...put, payoff: "min", strike: 95 }],
  "geometric-put": [two, { ...put, payoff: "geometric", strike: 95 }],
  custom: [one, { payoff: straddle, maturity: 1 }],
};
const pathDependent = {
  american: [two, { ...put, strike: 200, exercise: "american" }],
  bermudan: [two, { ...put, payoff: "max", type: "call", exercise: "bermudan", exerciseTimes: [0.5] }],
  "knock-out": [one, barrier("out")],
  "knock-in": [one, barrier("in")],
  "discrete-knock-in": [one, barrier("in", { monitoringTimes: [0.5, 1] })],
  note: [two, note],
  "memory-note": [two, { ...note, memory: true }],
};
const rows = [
  [0.32, 0.25, 0.22],
  [0.28, 0.24, 0.22],
];

const KINDS = {
  "principal-axes": { ...european, ...pathDependent, "no-vol": [{ ...one, vols: [0] }, put] },
  "time-stepping": {
    ...european,
    ...pathDependent,
    "local-vol": [skew(rows), put],
    "fixed-grid": [two, { ...put, strike: 190 }, { bits: 5 }],
  },
  "space-time": {
    ...european,
    // Every date of two assets would take megabytes on the grid that the tolerance asks for.
    ...Object.fromEntries(
      ["basket-call", "min-put", "geometric-put"].map((kind) => [kind, [...european[kind], { bits: 4 }]]),
    ),
    "local-vol": [skew([rows[0], rows[0]]), put],
  },
};

/** By file name. The tolerance is loose, so that the files are small. */
export const SURFACES = Object.fromEntries(
  Object.entries(KINDS).flatMap(([method, kinds]) =>
    Object.entries(kinds).map(([kind, [market, contract, settings]]) => {
      const keepTimes = method === "space-time" ? [] : [0.5];
      const solver = { method, tolerance: 2e-2, region: [0.8, 1.15], keepTimes, ...settings };
      return [`${method}-${kind}.fgs`, { market, contract, solver }];
    }),
  ),
);
