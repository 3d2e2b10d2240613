import { blackScholes } from "@fullgrid/references";
import { expect, test } from "vitest";
import { example, fullgrid, json } from "../harness";

const call = example("european-call.json");
const exact = (changes = {}) =>
  blackScholes({ type: "call", spot: 100, strike: 100, maturity: 1, vol: 0.2, rate: 0.05, ...changes });

test("verify passes a right price, at the spots and over the region", () => {
  const report = json(["verify", call, "--points", "3"]);
  expect(report).toMatchObject({ verdict: "pass", reference: { price: expect.closeTo(exact().price, 8) } });
  expect(report.points.map(({ verdict }: { verdict: string }) => verdict)).toEqual(["pass", "pass", "pass"]);
});

test("verify fails the wrong price of a grid that is far too coarse", () => {
  const { status, stdout } = fullgrid([
    "verify",
    call,
    "--method",
    "time-stepping",
    "--bits",
    "4",
    "--time-steps",
    "1",
  ]);
  expect(stdout).toMatch(/^FAIL/m);
  expect(status).toBe(1);
});

test("risk gives the closed form's vega and rho", () => {
  const { vega, rho } = exact();
  expect(json(["risk", call, "--tolerance", "1e-5"])).toMatchObject({
    vega: [expect.closeTo(vega, 1)],
    rho: expect.closeTo(rho, 1),
  });
});

test("calibrate recovers the vol that made the quotes", () => {
  const quotes = [90, 110].map((strike) => `${strike},${exact({ strike, vol: 0.31 }).price}`);
  const { parameters } = json(
    ["calibrate", call, "--quotes", "-", "--fit", "vols"],
    ["strike,price", ...quotes].join("\n"),
  );
  expect(parameters).toMatchObject([{ value: expect.closeTo(0.31, 3), determined: true }]);
});
