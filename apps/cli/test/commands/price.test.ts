import { blackScholes } from "@fullgrid/references";
import { readFileSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { example, expectRefusal, fullgrid, json, scratch } from "../harness";

const file = scratch();
const call = example("european-call.json");
const exact = blackScholes({ type: "call", spot: 100, strike: 100, maturity: 1, vol: 0.2, rate: 0.05 });

test("--json gives the closed form's price and Greeks, and nothing else is printed", () => {
  const { stdout, stderr, status } = fullgrid(["price", call, "--json", "--tolerance", "1e-5"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(JSON.parse(stdout)).toMatchObject({
    price: expect.closeTo(exact.price, 3),
    delta: [expect.closeTo(exact.delta, 4)],
    gamma: [[expect.closeTo(exact.gamma, 4)]],
    theta: expect.closeTo(exact.theta, 2),
    errorEstimate: expect.any(Number),
    converged: true,
    method: "principal-axes",
    maxRank: expect.any(Number),
    seconds: expect.any(Number),
    warnings: [],
  });
});

test("the table names the contract and its assets", () => {
  expect(fullgrid(["price", call]).stdout).toMatch(/^European call on ACME.*Price +10\.45\d+ ± .*ACME +100 +0\.63\d+/s);
});

test("UTF-16 YAML with capitals and percentages is read from standard input", () => {
  const yaml =
    "\uFEFFMarket: {spots: [100], vols: [20%], rate: 5%}\r\ncontract: {payoff: BASKET, type: Call, strike: 100, maturity: 1}";
  expect(json(["price", "-"], Buffer.from(yaml, "utf16le")).price).toBeCloseTo(exact.price, 1);
});

test("flags override the spec", () => {
  const flags = ["--method", "time-stepping", "--bits", "7", "--time-steps", "20", "--max-rank", "8"];
  const result = json(["price", call, ...flags]);
  expect(result).toMatchObject({ method: "time-stepping", errorEstimate: null, details: { timeSteps: 20 } });
  expect(result.maxRank).toBeLessThanOrEqual(8);
});

test("a tolerance out of reach gives the best result, a warning and exit code 3", () => {
  const { status, stdout, stderr } = fullgrid([
    "price",
    example("worst-of-put.yaml"),
    "--max-rank",
    "2",
    "--tolerance",
    "1e-6",
    "--budget",
    "1",
  ]);
  expect(stdout).toContain("TOLERANCE NOT REACHED");
  expect(stderr).toMatch(/^warning: /);
  expect(status).toBe(3);
});

test("an indefinite correlation is refused, or repaired on request", () => {
  const correlation = [
    [1, 0.9, -0.9],
    [0.9, 1, 0.9],
    [-0.9, 0.9, 1],
  ];
  const market = { spots: [10, 10, 10], vols: [0.2, 0.2, 0.2], rate: 0, correlation };
  const path = file(
    "indefinite.json",
    JSON.stringify({ market, contract: { payoff: "basket", type: "put", strike: 30, maturity: 1 } }),
  );
  expectRefusal(fullgrid(["price", path]), /indefinite.json: market.correlation.*--repair-correlation/);
  expect(json(["price", path, "--repair-correlation"]).warnings).toEqual([expect.stringContaining("correlation")]);
});

test("bad input gets one message that names it", () => {
  const input = readFileSync(call, "utf8").replace("strike", "strik");
  expectRefusal(fullgrid(["price", "-"], { input }), /strik.*strike/);
  expectRefusal(fullgrid(["price", file("absent.yaml")]), /Cannot read .*absent.yaml/);
  expectRefusal(fullgrid(["price", call, "--tolerance", "tight"]), /--tolerance.*positive number/);
  expectRefusal(fullgrid(["price", call, "--bits", "40"]), /^error: --bits: /);
  expectRefusal(fullgrid(["price", example("book.yaml")]), /fullgrid book/);
  truncateSync(file("huge.json", "{"), 2 ** 25);
  expectRefusal(fullgrid(["price", file("huge.json")]), /limit of 16 MB/);
});

test("init does not replace a file unasked", () => {
  expectRefusal(fullgrid(["init", file("mine.yaml", "mine")]), /--force/);
  expect(readFileSync(file("mine.yaml"), "utf8")).toBe("mine");
});
