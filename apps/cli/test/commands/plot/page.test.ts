import { writeFileSync } from "node:fs";
import { encodeSurface, queryPoint, solveSurface, type Spec } from "@fullgrid/bs-pricing";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { json, scratch } from "../../harness";
import { browserPath, choose, launch, open, paintedAt, pointAt, readout, settled, type } from "./browser";

const file = scratch();
let browser: Browser;

async function explore(spec: Spec) {
  const surface = solveSurface({ ...spec, solver: { tolerance: 1e-2, ...spec.solver } });
  writeFileSync(file("surface.fgs"), encodeSurface(surface));
  json(["plot", file("surface.fgs"), "--out", file("page.html")]);
  return { surface, page: await open(browser, file("page.html")) };
}

const one = { names: ["ACME"], spots: [100], vols: [0.2], rate: 0.05 };
const two = { names: ["ACME", "BOLT"], spots: [100, 50], vols: [0.2, 0.3], rate: 0.05, correlation: 0.4 };
const three = { ...two, names: ["ACME", "BOLT", "CRUX"], spots: [10, 20, 30], vols: [0.25, 0.15, 0.2] };
const put = { payoff: "basket", type: "put", strike: 100, maturity: 1 } as const;

if (!browserPath) process.stderr.write("The page is not tested: install Chromium, or set CHROMIUM_PATH.\n");

describe.skipIf(!browserPath)("the page in Chromium", () => {
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser?.close());

  test("the picture, the pointer and the sliders all give the library's values", async () => {
    const { surface, page } = await explore({ market: three, contract: { ...put, strike: 62 } });
    expect((await readout(page)).price).toBeCloseTo(surface.result.price, 3);

    await choose(page, { across: "CRUX", up: "ACME" });
    await type(page, "BOLT", 18.5);
    await pointAt(page, 0.25, 0.875);
    const shown = await readout(page);
    [11.5, 18.5, 27].forEach((spot, asset) => expect(shown.spots[asset]).toBeCloseTo(spot, 1));
    const { price, delta, gamma } = queryPoint(surface, shown.spots);
    expect(shown.price).toBeCloseTo(price, 3);
    expect(Number(shown.facts.Payoff)).toBeCloseTo(62 - shown.spots[0] - shown.spots[1] - shown.spots[2], 3);
    delta.forEach((value, asset) => expect(shown.delta[asset]).toBeCloseTo(value, 3));
    gamma.forEach((row, asset) => expect(shown.gamma[asset]).toBeCloseTo(row[asset], 3));
    expect((await paintedAt(page, 0.25, 0.875)).value / price).toBeCloseTo(1, 1);
    expect(await page.locator("#price-section .payoff path").count()).toBe(1);

    await page.mouse.down();
    await page.mouse.up();
    await choose(page, { measure: "Gamma", first: "BOLT", second: "CRUX" });
    expect(await page.getByRole("slider", { name: "CRUX" }).inputValue()).toBe(String(shown.spots[2]));
    expect(await page.textContent("#map h2")).toBe("Gamma in BOLT and CRUX");
    await pointAt(page, 0.25, 0.875);
    expect(Number(await page.textContent("#map .tip"))).toBeCloseTo(gamma[1][2], 5);
    expect((await paintedAt(page, 0.25, 0.875)).value / gamma[1][2]).toBeCloseTo(1, 1);

    await type(page, "BOLT", 1000);
    await page.mouse.move(0, 0);
    expect((await readout(page)).spots[1]).toBe(24);
    await page.getByRole("button", { name: "Reset" }).click();
    await settled(page);
    expect((await readout(page)).spots).toEqual([10, 20, 30]);
  });

  test("the exercise region is drawn where the holder should exercise", async () => {
    const { page } = await explore({ market: two, contract: { ...put, strike: 150, exercise: "american" } });
    await pointAt(page, 0.02, 0.05);
    const { facts } = await readout(page);
    expect(facts).toMatchObject({ Exercise: "now", Price: facts.Payoff });
    expect((await paintedAt(page, 0.02, 0.05)).exercise).toBe(true);
    await pointAt(page, 0.1, 0.95);
    expect((await readout(page)).facts.Exercise).toBe("not yet");
    expect((await paintedAt(page, 0.1, 0.95)).exercise).toBe(false);
  });

  test("one asset is drawn against its kept dates", async () => {
    const { surface, page } = await explore({ market: one, contract: put, solver: { keepTimes: [0.25, 0.9] } });
    await pointAt(page, 0.3, 0.9);
    const { facts, price, spots } = await readout(page);
    expect(facts["Years on"]).toBe("0.9");
    expect(price).toBeCloseTo(queryPoint(surface, spots, { time: 0.9 }).price, 3);
    expect((await paintedAt(page, 0.3, 0.9)).value / price).toBeCloseTo(1, 1);
  });

  test("a space-time surface answers on any date, up to its payoff", async () => {
    const { surface, page } = await explore({ market: one, contract: put, solver: { method: "space-time" } });
    await type(page, "ACME", 95);
    await type(page, "Years on", 0.37);
    expect((await readout(page)).price).toBeCloseTo(queryPoint(surface, [95], { time: 0.37 }).price, 3);
    await type(page, "Years on", 1);
    expect((await readout(page)).price).toBe(5);
  });

  test("names stay text, and one asset on one date has sections alone", async () => {
    const name = `</title></script><b id="bold">AT&amp;T</b><!--`;
    const barriers = [{ asset: 0, direction: "up", knock: "out", level: 110 }] as const;
    const { page } = await explore({ market: { ...one, names: [name] }, contract: { ...put, barriers } });
    expect(await page.title()).toContain(name);
    expect(await page.textContent("#price-section h2")).toContain(name);
    expect(await page.locator("#price-section text").allTextContents()).toEqual(
      expect.arrayContaining([name, "knock-out"]),
    );
    expect(await page.locator("#bold, #map").count()).toBe(0);
    await type(page, name, 112);
    expect((await readout(page)).price).toBe(0);
  });

  test("a note's levels are marked, and its market is shown", async () => {
    const market = {
      ...two,
      date: "2026-03-09",
      dividends: [0.02, 0],
      rate: { times: [1, 2], discountFactors: [0.96, 0.92] },
    };
    const contract = {
      payoff: "autocallable",
      notional: 100,
      initialLevels: [100, 50],
      observationTimes: [0.5, 1, 1.5],
      autocallLevel: [null, 1, 0.9],
      couponLevel: 0.7,
      coupon: 3,
      knockInLevel: 0.6,
      strike: 0.8,
    } as const;
    const { page } = await explore({ market, contract });
    const labels = ["autocall 100%", "autocall 90%", "coupon 70%", "knock-in 60%", "strike 80%"];
    for (const chart of ["#map", "#price-section"])
      expect(await page.locator(`${chart} text`).allTextContents()).toEqual(expect.arrayContaining(labels));
    expect(await page.textContent("#market .heading")).toContain("2026-03-09");
    expect(await page.locator("#market tbody tr").first().locator("> *").allTextContents()).toEqual([
      "ACME",
      "100",
      "20%",
      "2%",
      "1",
      "0.4",
    ]);
    expect(await page.locator("#market figure title").allTextContents()).toEqual([
      "2027-03-09: 4.0822%",
      "2028-03-08: 4.1691%",
    ]);
  });

  test("a local-vol table is drawn at its times up to maturity", async () => {
    const times = [0, 0.5, 1, 2];
    const skew = { times, spots: [70, 100, 130], values: times.map((time) => [0.3 - 0.02 * time, 0.2, 0.18]) };
    const { page } = await explore({ market: { ...one, vols: [skew] }, contract: put });
    expect(await page.textContent("#market .heading")).toContain("rate 5%");
    expect(await page.textContent("#market figcaption")).toBe("Local vol of ACME");
    expect(await page.locator("#market .key").allTextContents()).toEqual(["today", "0.5 y", "1 y"]);
  });

  test("smiles, cash dividends and a quanto's terms are shown", async () => {
    const vols = [{ times: [0.5, 1], strikes: [90, 110], implied: Array(2).fill([0.22, 0.2]) }];
    const dividends = [{ cash: [{ time: 0.25, amount: 2 }] }];
    const quanto = [{ rate: 0, fxVol: 0.1, correlation: -0.3 }];
    const { page } = await explore({ market: { ...one, vols, dividends, quanto }, contract: put });
    expect(await page.locator("#market td").allTextContents()).toEqual([
      "100",
      "2 smiles",
      "0%",
      "1 date, spot model",
      "rate 0%, FX vol 10%, correlation -0.3",
    ]);
    expect(await page.locator("#market figcaption").allTextContents()).toEqual([
      "Fitted local vol of ACME",
      "Forwards of ACME",
    ]);
    expect(await page.locator("#market figure title").first().textContent()).toBe("0.25 y: 98.0000");
  });

  test("a custom payoff, whose code is not in the file, has prices but no payoff", async () => {
    const { surface, page } = await explore({
      market: one,
      contract: { payoff: ([s]) => s.map(Math.sqrt), maturity: 1 },
    });
    const { facts, price } = await readout(page);
    expect(price).toBeCloseTo(surface.result.price, 2);
    expect(facts).not.toHaveProperty("Payoff");
  });
});
