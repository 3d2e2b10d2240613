import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { encodeSurface, solveSurface, type Spec } from "@fullgrid/bs-pricing";
import { expect, test } from "vitest";
import { expectRefusal, fullgrid, json, scratch } from "../../harness";

const file = scratch();
const market = { spots: [100], vols: [0.2], rate: 0.05 };

function saved(name: string, contract: Spec["contract"]): string {
  return file(name, encodeSurface(solveSurface({ market, contract, solver: { tolerance: 1e-2 } })));
}

const surface = saved("put.fgs", { payoff: "basket", type: "put", strike: 100, maturity: 1 });

test("the page holds the surface file, byte for byte", () => {
  const out = file("put.html");
  expect(json(["plot", surface, "--out", out])).toEqual({ file: out, bytes: readFileSync(out).length });
  expect(readFileSync(out, "utf8")).toContain(readFileSync(surface).toString("base64"));
});

test("the surface is not overwritten by its own page", () => {
  const plain = surface.replace(/\.fgs$/, "");
  copyFileSync(surface, plain);
  expectRefusal(fullgrid(["plot", plain, "--out", plain]), "would be lost");
});

test("a surface that cannot answer without its custom payoff is refused, and nothing is written", () => {
  const custom = saved("custom.fgs", { payoff: ([s]) => s.map(Math.sqrt), maturity: 1, exercise: "american" });
  expectRefusal(fullgrid(["plot", custom, "--out", file("custom.html")]), "custom payoff");
  expect(existsSync(file("custom.html"))).toBe(false);
});
