import type { MarketSummary } from "@fullgrid/bs-pricing";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { json, scratch } from "../../harness";
import { browserPath, choose, launch, open } from "../plot/browser";
import { HOSTILE_NAME, market } from "./markets";

const file = scratch();
let browser: Browser;
let summary: MarketSummary;

/** Where the dots of a mark are, or the corners of its lines, read back through the chart's own scales. */
function drawn(page: Page, chart: string, mark: string): Promise<number[][]> {
  return page.locator(`svg[aria-label="${chart}"]`).evaluate((svg, mark) => {
    const { scale } = svg as unknown as { scale: (axis: string) => { invert: (pixel: number) => number } };
    const pixels = [...svg.querySelectorAll(`.${mark} :is(circle, path)`)].flatMap((node) => {
      const segments = node.getAttribute("d")?.split(/[MLC]/).slice(1);
      const centre = [node.getAttribute("cx"), node.getAttribute("cy")];
      return segments?.map((segment) => segment.split(",").slice(-2)) ?? [centre];
    });
    return pixels.map(([x, y]) => [scale("x").invert(Number(x)), scale("y").invert(Number(y))]);
  }, mark);
}

/** A path's pixels are rounded to a thousandth. */
function near(points: readonly (readonly number[])[]): unknown[][] {
  return points.map((point) => point.map((value) => expect.closeTo(value, value > 5 ? 2 : 4)));
}

describe.skipIf(!browserPath)("the market's page in Chromium", () => {
  beforeAll(async () => {
    summary = json(["market", "-", "--out", file("page.html")], JSON.stringify(market));
    browser = await launch();
  });
  afterAll(() => browser?.close());

  test("each smile is drawn against its quotes, with the local vol and the curve", async () => {
    const page = await open(browser, file("page.html"));
    const { vols } = summary.assets[0];
    if (vols.kind !== "smiles") throw new Error(`The vols are ${vols.kind}.`);
    for (const { date = "", quotes } of vols.expiries) {
      expect(await drawn(page, date, "quotes")).toEqual(near(quotes.map(({ strike, quoted }) => [strike, quoted])));
      expect(await drawn(page, date, "fit")).toEqual(near(quotes.map(({ strike, fitted }) => [strike, fitted ?? NaN])));
    }
    expect(await drawn(page, "2026-09-09", "faults")).toEqual([]);
    expect(await drawn(page, "2027-03-09", "faults")).toEqual(near([[100, 0.29]]));
    expect(await page.textContent("#arbitrage tbody")).toContain("29.00%");
    expect(await page.locator("header [role=alert]").allTextContents()).toEqual(summary.warnings);

    const { spots, values } = vols.localVol;
    const lastRow = spots.map((spot, at) => [spot, values[values.length - 1][at]]);
    expect(await drawn(page, "Fitted local vol", "skew")).toEqual(
      expect.arrayContaining(near(lastRow.filter(([spot]) => spot > 80 && spot < 120))),
    );
    expect(await drawn(page, "Rates", "points")).toEqual(near(summary.curve.map((at) => [at.time, at.zeroRate])));
  });

  test("the choice of asset redraws the forwards and the vols", async () => {
    const page = await open(browser, file("page.html"));
    await choose(page, { asset: "BOLT" });
    const { forwards } = summary.assets[1];
    expect(await drawn(page, "Forwards", "points")).toEqual(near(forwards.map((at) => [at.time, at.forward])));
    expect(await drawn(page, "Forwards", "quanto")).toEqual(
      near([[0, 50], ...forwards.map(({ time, quantoForward = NaN }) => [time, quantoForward])]),
    );
    expect(await drawn(page, "Vols", "steps")).toContainEqual(near([[2, Math.sqrt(0.085)]])[0]);
    expect(await page.locator("#smiles, #arbitrage").count()).toBe(0);
  });

  test("names stay text, and a phone needs no sideways scrolling", async () => {
    const page = await open(browser, file("page.html"));
    await page.setViewportSize({ width: 375, height: 700 });
    await choose(page, { asset: HOSTILE_NAME });
    expect(await page.locator("#cash tbody tr > *").allTextContents()).toEqual(["2026-06-09", "1.5"]);
    expect(await page.locator("#market tbody th").allTextContents()).toEqual(market.names);
    expect(await page.locator("#bold").count()).toBe(0);
    await choose(page, { asset: "ACME" });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(375);
  });
});
