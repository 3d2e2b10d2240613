import { blackScholes } from "@fullgrid/references";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test, vi } from "vitest";
import { env, expectRefusal, fullgrid, json, main, parseCsv, readCsv, scratch, start } from "../../harness";

const file = scratch();
const market = { spots: [100], vols: [0.2], rate: 0.05 };
const call = (id: string, strike: unknown) => ({
  id,
  contract: { payoff: "basket", type: "call", strike, maturity: 1 },
});
const lines = (...values: unknown[]) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
const byId = (rows: Record<string, string>[]) => rows.toSorted((a, b) => a.id.localeCompare(b.id));

function expectPrice({ price }: Record<string, string>, strike: number): void {
  const exact = blackScholes({ type: "call", spot: 100, strike, maturity: 1, vol: 0.2, rate: 0.05 }).price;
  expect(Math.abs(Number(price) / exact - 1)).toBeLessThan(1e-3);
}

test("a bad contract gets an error row and stops nothing", () => {
  const input = lines(call("a", 90), call("b", "high"), call("c", 110));
  const args = ["book", "-", "--out", "-", "--greeks", "--market", file("market.json", JSON.stringify(market))];
  const { status, stdout } = fullgrid(args, { input });
  const [a, b, c] = byId(parseCsv(stdout));
  expectPrice(a, 90);
  expectPrice(c, 110);
  expect(JSON.parse(a.delta)).toEqual([expect.closeTo(0.81, 2)]);
  expect(b).toMatchObject({ price: "", error: expect.stringContaining("contract.strike") });
  expect(status).toBe(2);
});

test("--resume prices what is new or changed, drops what has gone, and leaves the rest as it was", () => {
  const out = file("changed.csv");
  json(["book", "-", "--out", out, "--resume"], lines({ market }, call("a", 90), call("b", 100), call("gone", 110)));
  const [before] = byId(readCsv(out));
  const summary = json(
    ["book", "-", "--out", out, "--resume"],
    lines({ market }, call("c", 95), call("b", 105), call("a", 90)),
  );
  const [a, b, c, ...others] = byId(readCsv(out));
  expect(summary).toMatchObject({ contracts: 3, kept: 1, dropped: 2, priced: 3 });
  expect([a, others]).toEqual([before, []]);
  expectPrice(b, 105);
  expectPrice(c, 95);
});

test.each(["SIGINT", "SIGKILL"] as const)("after %s, --resume loses and repeats no row", async (signal) => {
  const quick = Array.from({ length: 5 }, (_, i) => call(`k${90 + i}`, 90 + i));
  // This contract holds the run open, until it is struck from the book.
  const endless = {
    id: "endless",
    market: { spots: [9, 10, 11, 12, 13], vols: [0.2, 0.2, 0.3, 0.3, 0.4], rate: 0.05, correlation: 0.3 },
    contract: { payoff: "min", type: "put", strike: 10, maturity: 1, exercise: "american" },
    solver: { tolerance: 1e-7 },
  };
  const [book, out] = [
    file(`${signal}.jsonl`, lines({ market }, ...quick.slice(0, 3), endless, ...quick.slice(3))),
    file(`${signal}.csv`),
  ];
  const child = start(["book", book, "--out", out, "--workers", "1"]);
  const rowsWritten = () => (existsSync(out) ? readFileSync(out, "utf8").split("\n").length - 2 : 0);
  await vi.waitUntil(() => rowsWritten() === 3, { timeout: 60_000 }).finally(() => child.kill(signal));
  expect((await once(child, "exit"))[1]).toBe(signal);

  expect(json(["book", "-", "--out", out, "--resume"], lines({ market }, ...quick))).toMatchObject({
    kept: 3,
    priced: 5,
  });
  expect(byId(readCsv(out)).map(({ id }) => id)).toEqual(quick.map(({ id }) => id));
});

test("--resume keeps no row of another build, though it has the same version", () => {
  const other = file("other-build");
  cpSync(dirname(main), other, { recursive: true });
  const bundle = readdirSync(other).find((name) => /^command-\w+\.js$/.test(name))!;
  renameSync(join(other, bundle), join(other, "command-0.js"));
  writeFileSync(join(other, "main.js"), readFileSync(main, "utf8").replaceAll(/-(\w+)/.exec(bundle)![1], "0"));

  const args = ["book", file("one.jsonl", lines({ market }, call("a", 100))), "--out", file("one.csv"), "--resume"];
  expect(spawnSync(process.execPath, [join(other, "main.js"), ...args], { env }).status).toBe(0);
  expect(json(args)).toMatchObject({ kept: 0, dropped: 1, priced: 1 });
});

test("contracts that kill their threads stop nothing, and --resume tries them again", () => {
  const saboteur = file(
    "saboteur.cjs",
    `require("node:worker_threads").parentPort?.on("message", ({ params }) => params?.[0].id.startsWith("x") && process.exit(7));`,
  );
  const sabotaged = { ...env, NODE_OPTIONS: `--require ${JSON.stringify(saboteur)}` };
  const [input, out] = [lines({ market }, call("x1", 90), call("x2", 95), call("a", 100)), file("crashed.csv")];
  expect(fullgrid(["book", "-", "--out", out, "--workers", "1"], { input, env: sabotaged }).status).toBe(1);
  const [a, ...crashed] = byId(readCsv(out));
  expectPrice(a, 100);
  expect(crashed).toMatchObject(["x1", "x2"].map((id) => ({ id, error: expect.stringContaining("internal error") })));
  expect(json(["book", "-", "--out", out, "--resume"], input)).toMatchObject({ kept: 1, priced: 3 });
});

test("a book that cannot be read leaves the old results alone", () => {
  const out = file("precious.csv", "old");
  expectRefusal(fullgrid(["book", file("broken.yaml", "contracts: [\n"), "--out", out]), /broken.yaml: line \d/);
  expect(readFileSync(out, "utf8")).toBe("old");
});
