// Times the fit of quoted smiles, as `validateSpec` makes it.
import { type SmilesSpec, validateSpec } from "@fullgrid/bs-pricing";
import { createRandom } from "@fullgrid/tt-core";
import { formatSeconds, publish, quick, stopwatch, time } from "../harness";

const SPOT = 100;
const RATE = 0.03;
/** Strikes are quoted this many deviations to either side of the forward. */
const REACH = 3.5;

const CASES = [
  { expiries: 12, strikes: 29, first: 7 / 365, last: 5, noise: 0 },
  { expiries: 20, strikes: 61, first: 1 / 365, last: 15, noise: 0 },
  { expiries: 30, strikes: 241, first: 7 / 365, last: 3, noise: 0 },
  { expiries: 30, strikes: 241, first: 7 / 365, last: 3, noise: 0.003 },
].slice(0, quick ? 1 : undefined);

/** An equity skew at a vol of 20%, by Gatheral and Jacquier's SSVI. */
function skew(moneyness: number, expiry: number): number {
  const [variance, rho] = [0.04 * expiry, -0.7];
  const x = (1.1 * moneyness) / Math.sqrt(variance * (1 + variance));
  return Math.sqrt(((variance / 2) * (1 + rho * x + Math.sqrt((x + rho) ** 2 + 1 - rho ** 2))) / expiry);
}

function surfaceOf({ expiries, strikes: count, first, last }: (typeof CASES)[number]): {
  times: number[];
  strikes: number[];
  implied: (number | null)[][];
} {
  const times = Array.from({ length: expiries }, (_, k) => first * (last / first) ** (k / (expiries - 1)));
  const strikes = Array.from({ length: count }, (_, j) => SPOT * (0.4 + (1.2 * j) / (count - 1)));
  const implied = times.map((expiry) =>
    strikes.map((strike) => {
      const moneyness = Math.log(strike / SPOT) - RATE * expiry;
      const vol = skew(moneyness, expiry);
      return Math.abs(moneyness) <= REACH * vol * Math.sqrt(expiry) ? vol : null;
    }),
  );
  return { times, strikes, implied };
}

function fittedVols(smiles: SmilesSpec, spot: number): readonly (number | null)[] {
  const contract = { payoff: "basket", type: "put", strike: SPOT, maturity: 1 } as const;
  const [vols] = validateSpec({ market: { spots: [spot], rate: RATE, vols: [smiles] }, contract }).spec.market.vols;
  if (typeof vols === "number" || !("fit" in vols)) throw new Error("The smiles were not fitted.");
  return vols.fit.implied.flat();
}

const data = CASES.map((own) => {
  const [exact, random] = [surfaceOf(own), createRandom(1)];
  const implied = exact.implied.map((row) => row.map((vol) => vol && vol + own.noise * (2 * random() - 1)));
  const smiles = { ...exact, implied };
  const first = stopwatch(() => fittedVols(smiles, SPOT));
  const errors = exact.implied.flat().flatMap((vol, at) => (vol === null ? [] : [(first.value[at] ?? vol) - vol]));
  // A process fits the same inputs only once, so each run has a spot of its own.
  let run = 0;
  return {
    ...own,
    quotes: errors.length,
    firstSeconds: first.seconds,
    seconds: time(() => fittedVols(smiles, SPOT + 1e-9 * ++run), { runs: quick ? 1 : 5 }).median,
    cachedSeconds: time(() => fittedVols(smiles, SPOT)).median,
    error: Math.hypot(...errors) / Math.sqrt(errors.length),
  };
});

const points = (vol: number): string => (100 * vol).toFixed(3);

publish({
  suite: "smiles",
  page: "docs/methods/smiles.md",
  data,
  tables: {
    smiles: {
      columns: ["Expiries", "Quotes", "Noise", "Error", "First fit", "Later fits", "Already fitted"],
      rows: data.map(({ expiries, quotes, noise, error, firstSeconds, seconds, cachedSeconds }) => [
        String(expiries),
        quotes.toLocaleString("en-US"),
        noise > 0 ? `±${100 * noise}` : "none",
        points(error),
        ...[firstSeconds, seconds, cachedSeconds].map(formatSeconds),
      ]),
      note:
        "Each time is one `validateSpec` of one asset with an SSVI skew. Noise is uniform, and the error is the " +
        "root mean square against the vols without it, both in vol points.",
    },
  },
});
