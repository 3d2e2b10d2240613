// A payoff of your own: the spread between two assets, floored at 0 and capped at 20.
// In a checkout, run `npm run build` first. In a project of your own, import from "@fullgrid/bs-pricing".
import { priceOption } from "../packages/bs-pricing/dist/index.js";

const market = { spots: [100, 95], vols: [0.3, 0.2], dividends: [0.04, 0], rate: 0.03, correlation: 0.5 };

// It is given many scenarios at once, as one array per asset, and returns one amount per scenario.
const payoff = ([long, short]) => long.map((spot, at) => Math.min(Math.max(spot - short[at], 0), 20));

for (const rights of [{ exercise: "european" }, { exercise: "bermudan", exerciseTimes: [0.5] }]) {
  const { price, errorEstimate, converged } = priceOption({ market, contract: { payoff, maturity: 1, ...rights } });
  console.log(`${rights.exercise}: ${price.toFixed(5)} ± ${errorEstimate.toExponential(1)}, converged: ${converged}`);
}
