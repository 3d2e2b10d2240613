// Users keep such files. Never write these again or change their figures: a new format version adds its own.
import { referencePrice } from "@fullgrid/references";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeSurface, queryPoint } from "../../src";
import { distance } from "../specs";

const open = (name) => decodeSurface(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));

test.each([
  ["v1-american.fgs", [97, 93], 0.5, 17.4245538685],
  ["v1-knock-in.fgs", [93], 0, 14.8585490735],
  ["v1-autocallable.fgs", [83], 0.5, 95.1935191232],
  ["v1-space-time.fgs", [107], 0.3, 10.4302681175],
  ["v2-dated-note.fgs", [83], "2025-06-12", 92.2523665561],
  ["v2-space-time-curve.fgs", [107], 0.3, 6.1350442772],
])("%s gives the prices that it gave when it was written", (name, spots, time, price) => {
  const surface = open(name);
  const { market, contract } = surface.spec;
  expect(queryPoint(surface, spots, { time }).price).toBeCloseTo(price, 8);
  expect(queryPoint(surface, market.spots).price).toBeCloseTo(surface.result.price, 8);
  expect(distance(surface.result.price, referencePrice(market, contract, { tolerance: 1e-3 }).price)).toBeLessThan(
    5e-3,
  );
});

test("names survive as UTF-8", () => {
  expect(open("v1-american.fgs").spec.market.names).toEqual(["ACME", "BÖLT"]);
});
