import { referencePrice } from "@fullgrid/references";
import { expect, test } from "vitest";
import { env, expectRefusal, fullgrid, json, parseCsv, scratch } from "../harness";

const file = scratch();

// The schedule crosses the changes of the clocks in both hemispheres, and starts on a Friday.
const MARKET = `
market:
  date: 2025-03-07
  holidays: [2025-04-07]
  spots: [100]
  vols: [25%]
  rate: { times: [3M, 2026-03-07], zeroRates: [1%, 5%] }
`;
const bermudan = file(
  "bermudan.yaml",
  `${MARKET}contract:
  { payoff: basket, type: put, strike: 105, maturity: 2026-03-07, exercise: bermudan, exerciseTimes: { to: 1Y, every: 1M } }`,
);
const european = file("european.yaml", `${MARKET}contract: { payoff: basket, type: put, strike: 105, maturity: 1Y }`);
const market = { spots: [100], vols: [0.25], rate: { times: [92 / 365, 1], zeroRates: [0.01, 0.05] } };
const put = (days, inMarket = market) =>
  referencePrice(inMarket, { payoff: "basket", type: "put", strike: 105, maturity: days / 365 }).price;

test("no result depends on the time zone or the locale", () => {
  const places = [
    { TZ: "UTC", LC_ALL: "C" },
    { TZ: "Pacific/Kiritimati", LC_ALL: "ar_EG.UTF-8" },
    { TZ: "America/Los_Angeles", LC_ALL: "en_US.UTF-8" },
    { TZ: "Australia/Lord_Howe", LC_ALL: "th_TH.UTF-8" },
  ];
  const [first, ...others] = places.map((place) => {
    const { stdout } = fullgrid(["price", bermudan, "--json"], { env: { ...env, ...place } });
    return { ...JSON.parse(stdout), seconds: 0 };
  });
  expect(first.price).toBeGreaterThan(put(365));
  for (const other of others) expect(other).toEqual(first);
});

test("flags take dates, tenors and fractions, and a later date is on the forward curve", () => {
  const surface = file("put.fgs");
  json(["solve", european, "--out", surface, "--keep-times", "1W,2025-06-07"]);
  const prices = ["2025-06-07", "3M", "92/365"].map(
    (time) => json(["query", surface, "--spots", "100", "--time", time]).price,
  );
  const forward = (0.05 - (0.01 * 92) / 365) / (273 / 365);
  expect(prices[0] / put(273, { ...market, rate: forward })).toBeCloseTo(1, 3);
  expect(new Set(prices).size).toBe(1);
  const scenarios = fullgrid(["query", surface, "--scenarios", "-", "--time", "3M"], { input: "S1\n100\n" });
  expect(Number(parseCsv(scenarios.stdout)[0].price)).toBeCloseTo(prices[0], 8);

  const { stdout } = fullgrid(["info", surface]);
  expect(stdout).toMatch(/^Dates +2025-03-07, 2025-03-14, 2025-06-07$/m);
  expect(stdout).toMatch(/^contract\.maturity +2026-03-07$/m);
  expect(stdout).toContain('{"times":["2025-06-07","2026-03-07"],"zeroRates":[0.01,0.05]}');

  const queryAt = (time) => fullgrid(["query", surface, "--spots", "100", "--time", time]);
  expectRefusal(queryAt("03/04/2025"), /--time is "03\/04\/2025", which reads two ways/);
  expectRefusal(queryAt("2025-03-06"), /--time is 2025-03-06, before market\.date/);
  expectRefusal(queryAt("1M"), /keeps only 2025-03-07, 2025-03-14 and 2025-06-07/);
});

test("a quote's maturity may be a date, a tenor or a fraction", () => {
  const rows = [`2025-06-07,${put(92)}`, `6M,${put(184)}`, `300/365,${put(300)}`, `16 Mar 2025,${put(9)}`];
  const fit = (...cells) => [
    "calibrate",
    european,
    "--fit",
    "vols",
    "--quotes",
    file("q.csv", ["expiry,price", ...cells].join("\n")),
  ];
  const { parameters, rmsResidual } = json(fit(...rows));
  expect(parameters[0].value).toBeCloseTo(0.25, 3);
  expect(rmsResidual).toBeLessThan(5e-3);
  expectRefusal(
    fullgrid(fit(rows[0], "03/04/2026,9")),
    /line 3.*"03\/04\/2026" may be day 3 of month 4, or day 4 of month 3/,
  );
});

test("verify checks a price on a curve", () => {
  expect(json(["verify", bermudan]).verdict).toBe("pass");
});

test("in a book, a contract that has expired gets an error row and the others age", () => {
  const item = (id, maturity) =>
    `  - { id: ${id}, contract: { payoff: basket, type: put, strike: 105, maturity: ${maturity} } }`;
  const book = file("book.yaml", `${MARKET}contracts:\n${item("old", "2025-03-06")}\n${item("live", "2025-04-06")}\n`);
  const [old, live] = parseCsv(fullgrid(["book", book, "--out", "-", "--workers", "1"]).stdout);
  expect(old.error).toContain("The contract has expired");
  expect(Number(live.price) / put(30)).toBeCloseTo(1, 3);
});
