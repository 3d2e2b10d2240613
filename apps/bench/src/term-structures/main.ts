// The CPU time of a price under term structures of vol, against that under flat vols.
import { priceOption } from "@fullgrid/bs-pricing";
import { formatRatio, formatSeconds, median, publish, quick } from "../harness";
import { type Case, CASES, marketOf } from "./cases";

const ROUNDS = quick ? 1 : 5;

function cpuSeconds({ assets, contract }: Case, sloped: number): number {
  const start = process.cpuUsage();
  const { converged, method } = priceOption({ market: marketOf(assets, sloped), contract });
  const { user, system } = process.cpuUsage(start);
  if (!converged) throw new Error(`${method} did not converge on ${assets} assets, ${sloped} with term structures.`);
  return (user + system) / 1e6;
}

const data = CASES.filter(({ assets }) => !quick || assets <= 3).map((own) => {
  // The markets take turns, and the first round only warms up the compiler.
  const rounds = Array.from({ length: 1 + ROUNDS }, () => [0, 1, own.assets].map((sloped) => cpuSeconds(own, sloped)));
  const [flat, one, all] = [0, 1, 2].map((market) => median(rounds.slice(1).map((round) => round[market])));
  return { name: own.name, assets: own.assets, flat, one, all };
});

publish({
  suite: "term-structures",
  page: "docs/methods/principal-axes.md",
  data,
  tables: {
    "term-structures": {
      columns: ["Contract", "Assets", "Flat vols", "One term structure", "All term structures"],
      rows: data.map(({ name, assets, flat, one, all }) => [
        name,
        assets,
        formatSeconds(flat),
        formatRatio(one / flat),
        formatRatio(all / flat),
      ]),
      note:
        "CPU time at the default tolerance, and its ratio to that under flat vols. Each term structure has four pillars, " +
        "and its three-month vol lies up to six points above or below its two-year vol.",
    },
  },
});
