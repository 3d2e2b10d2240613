import { createRandom } from "@fullgrid/tt-core";

type Terms = (spots: readonly number[], moneyness: number, maturity: number) => object;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function option(payoff: string, type: string, level: (spots: readonly number[]) => number, more = {}): Terms {
  return (spots, moneyness, maturity) => ({ payoff, type, strike: moneyness * level(spots), maturity, ...more });
}

const bermudan: Terms = (spots, moneyness, maturity) => {
  const exerciseTimes = [0.25, 0.5, 0.75].map((fraction) => fraction * maturity);
  return option("basket", "put", sum, { exercise: "bermudan", exerciseTimes })(spots, moneyness, maturity);
};

const knockOut: Terms = (spots, moneyness, maturity) => {
  const barriers = [{ asset: 0, direction: "down", knock: "out", level: 0.8 * spots[0] }];
  return option("basket", "call", sum, { barriers })(spots, moneyness, maturity);
};

const autocallable: Terms = (spots, moneyness, maturity) => ({
  payoff: "autocallable",
  notional: 100,
  initialLevels: spots.map((spot) => moneyness * spot),
  observationTimes: [0.25, 0.5, 0.75, 1].map((fraction) => fraction * maturity),
  autocallLevel: 1,
  couponLevel: 0.7,
  coupon: 2,
  memory: true,
  knockInLevel: 0.6,
});

/** The kinds of contract, each with its number of assets, taken in turn. */
const KINDS: readonly (readonly [assets: number, terms: Terms])[] = [
  [1, option("basket", "call", sum)],
  [1, option("basket", "put", sum, { exercise: "american" })],
  [1, knockOut],
  [2, option("basket", "call", () => 5, { weights: [1, -1] })],
  [2, option("max", "call", (spots) => Math.max(...spots))],
  [2, option("basket", "put", sum, { exercise: "american" })],
  [3, option("min", "put", (spots) => Math.min(...spots))],
  [3, bermudan],
  [3, option("basket", "put", sum, { exercise: "american" })],
  [3, autocallable],
  [4, option("geometric", "put", () => 100)],
  [5, option("basket", "put", sum)],
];

export const MIX =
  "European, American and knock-out options on one asset; spreads, best-ofs and American baskets on two; " +
  "worst-ofs, Bermudan and American baskets and autocallables on three; geometric puts on four; European baskets on five";

/** A seeded book in JSON Lines, in which every contract has a market of its own. */
export function mixedBook(contracts: number): string {
  const random = createRandom(7);
  const between = (low: number, high: number): number => low + (high - low) * random();
  const line = (index: number): string => {
    const [assets, terms] = KINDS[index % KINDS.length];
    const spots = Array.from({ length: assets }, () => between(90, 110));
    const market = { spots, vols: spots.map(() => between(0.15, 0.4)), rate: 0.04, correlation: between(0.1, 0.7) };
    const contract = terms(spots, between(0.9, 1.1), between(0.25, 2));
    return `${JSON.stringify({ id: `c${index}`, market, contract })}\n`;
  };
  return Array.from({ length: contracts }, (_, index) => line(index)).join("");
}
