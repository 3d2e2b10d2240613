export const HOSTILE_NAME = `</title></script><b id="bold">AT&amp;T</b>`;

/** Each form of vols and dividends once. The quote of 29% allows arbitrage. */
export const market = {
  date: "2026-03-09",
  names: ["ACME", "BOLT", HOSTILE_NAME],
  spots: [100, 50, 20],
  vols: [
    {
      times: ["6M", "1Y"],
      strikes: [80, 90, 100, 110, 120],
      implied: [
        [null, 0.26, 0.25, 0.245, null],
        [0.27, 0.26, 0.29, 0.245, 0.24],
      ],
    },
    { times: ["1Y", "2028-03-08"], implied: [0.2, 0.25] },
    0.3,
  ],
  dividends: [{ times: ["1Y"], forwards: [101] }, 0.01, { cash: [{ time: "2026-06-09", amount: 1.5 }] }],
  dividendModel: "escrowed",
  quanto: [null, { rate: 0.06, fxVol: 0.1, correlation: -0.5 }, null],
  rate: { times: ["1Y", "2028-03-08"], discountFactors: [0.96, 0.9] },
  correlation: 0.4,
} as const;
