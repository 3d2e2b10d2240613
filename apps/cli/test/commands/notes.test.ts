import { describe, expect, test } from "vitest";
import { readDocument } from "../../src/formats/documents/document";
import { example, fullgrid, json, parseCsv, scratch } from "../harness";

const file = scratch();

/** An example, and a way to price it in a changed market. */
async function noteOf(name: string) {
  const path = example(`notes/${name}.yaml`);
  const spec = await readDocument(path, {});
  const pricesIn = (markets: object[], tolerance = 1e-3): number[] => {
    const items = markets.map((changes, id) => ({ id, ...spec, market: { ...spec.market, ...changes } }));
    const options = ["--out", "-", "--workers", "1", "--tolerance", String(tolerance)];
    const { status, stdout, stderr } = fullgrid(["book", "-", ...options], { input: JSON.stringify(items) });
    expect(status, stderr).toBe(0);
    return parseCsv(stdout).map(({ price }) => Number(price));
  };
  return { path, spec, pricesIn };
}

describe.each([
  ["running", [25, 110], "2026-09-14"],
  ["reverse-convertible", [55, 33], undefined],
  ["buffered-basket", [4400, 2300, 7100, 15000], undefined],
])("the %s note", (name, spots, later) => {
  test("is saved, queried near its levels and plotted", async () => {
    const { path, pricesIn } = await noteOf(name);
    const surface = file(`${name}.fgs`);
    const { price } = json(["solve", path, "--out", surface, ...(later ? ["--keep-times", later] : [])]);
    const [fresh] = pricesIn([{ spots }]);
    const queried = json(["query", surface, "--spots", spots.join(), "--greeks"]);
    expect(Math.abs(queried.price - fresh)).toBeLessThan(2e-3 * Math.max(price, fresh));
    if (later) expect(json(["query", surface, "--spots", spots.join(), "--time", later]).price).toBeLessThan(fresh);
    expect(json(["plot", surface, "--out", file("page.html")]).bytes).toBeGreaterThan(0);
    const { stdout } = fullgrid(["info", surface]);
    expect(Math.max(...stdout.split("\n").map((line) => line.length))).toBeLessThan(200);
  });
});

test("a note's vega and correlation risk are the slopes of its price", async () => {
  const { path, pricesIn } = await noteOf("fixed-coupon");
  const { vega, correlationRisk } = json(["risk", path]);
  const moves = [{ vols: [0.4, 0.29] }, { vols: [0.36, 0.29] }, { correlation: 0.65 }, { correlation: 0.55 }];
  const [volUp, volDown, correlationUp, correlationDown] = pricesIn(moves, 1e-4);
  expect((volUp - volDown) / 0.04 / vega[0]).toBeCloseTo(1, 1);
  expect((correlationUp - correlationDown) / 0.1 / correlationRisk[0][1]).toBeCloseTo(1, 1);
});

test("a note's quotes give back the correlation that made them", async () => {
  const { path, spec, pricesIn } = await noteOf("issuer-callable");
  const scenarios = [spec.market.spots, [5400, 2100]];
  const prices = pricesIn(scenarios.map((spots) => ({ spots, correlation: 0.4 })));
  const quotes = ["LARGE,SMALL,price", ...scenarios.map((spots, at) => [...spots, prices[at]].join())].join("\n");
  const { parameters } = json(["calibrate", path, "--quotes", "-", "--fit", "correlation"], quotes);
  expect(parameters).toMatchObject([{ value: expect.closeTo(0.4, 1), determined: true }]);
});
