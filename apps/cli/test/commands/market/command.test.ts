import { existsSync } from "node:fs";
import { describeMarket } from "@fullgrid/bs-pricing";
import { expect, test } from "vitest";
import { expectRefusal, fullgrid, json, scratch } from "../../harness";
import { market } from "./markets";
import { printed } from "./printed";

const file = scratch();
const path = file("market.json", JSON.stringify({ market }));

test("the tables show the curve, the forwards, the vols and the arbitrage", () => {
  const text = printed("market", path);
  const forward = 50 * Math.exp(0.05);
  for (const line of [
    "Market of 2026-03-09, 3 assets",
    `2028-03-08 2.0000 ${(-50 * Math.log(0.9)).toFixed(4)}% 0.900000 ${(100 * Math.log(0.96 / 0.9)).toFixed(4)}%`,
    `2027-03-09 1.0000 ${forward.toFixed(4)} ${(forward * Math.exp(0.5 * 0.1 * 0.2)).toFixed(4)}`,
    "quanto forwards in that of the payment currency",
    `2028-03-08 2.0000 25.00% ${(100 * Math.sqrt(0.085)).toFixed(2)}%`,
    "Cash dividends 1 date, escrowed model",
  ]) {
    expect(text).toContain(line);
  }
  expect(text).toMatch(/^2027-03-09 1.0000 100 [a-z ]+ 29.00% 2\d.\d\d%$/m);
});

test("the JSON is the library's, for the assets that are picked", () => {
  const assets = ["BOLT", "ACME"];
  expect(json(["market", path, "--assets", assets.join()])).toEqual(describeMarket({ market }, { assets }));
});

test("the contract gives the assets and the maturity, unless --assets sets it aside", () => {
  const contract = { assets: ["ACME"], payoff: "basket", type: "put", strike: 100, maturity: "18M" };
  const input = JSON.stringify({ market, contract });
  expect(json(["market", "-"], input)).toMatchObject({ assets: [{ name: "ACME" }], maturity: { date: "2027-09-09" } });
  expect(json(["market", "-", "--assets", "bolt"], input)).toMatchObject({
    marketSize: 3,
    assets: [{ name: "BOLT" }],
    warnings: [],
  });
});

test("bad input is refused by its place, and writes no page", () => {
  const out = file("refused.html");
  expectRefusal(fullgrid(["market", path, "--assets", "BOLD", "--out", out]), /--assets.*Did you mean "BOLT"/);
  expectRefusal(fullgrid(["market", path, "--out", path]), "would hold HTML");
  expect(existsSync(out)).toBe(false);
});

test("an invalid correlation needs --repair-correlation", () => {
  const input = JSON.stringify({ spots: [1, 2, 3], vols: 0.2, rate: 0, correlation: -0.8 });
  expectRefusal(fullgrid(["market", "-"], { input }), "--repair-correlation");
  expect(json(["market", "-", "--repair-correlation"], input).correlation.mean).toBeCloseTo(-0.5, 6);
});

test("5,000 assets, each with a warning, fill no more than a few screens", () => {
  const spots = Array.from({ length: 5_000 }, (_, asset) => 10 + asset);
  const input = JSON.stringify({ spots, vols: 2, rate: 0.03, correlation: 0.3 });
  const { status, stdout, stderr } = fullgrid(["market", "-"], { input });
  expect(status, stderr).toBe(0);
  expect(stdout).toContain("4,960 more assets");
  expect(stderr).toContain("4,900 more warnings");
  expect((stdout + stderr).split("\n").length).toBeLessThan(200);
});
