import { referencePrice } from "@fullgrid/references";
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readDocument } from "../src/formats/documents/document";
import { createProgram } from "../src/program";
import { example, fullgrid, json, parseCsv, root, scratch } from "./harness";

const file = scratch();
const guide = readFileSync(example("README.md"), "utf8");
const commandLines = guide.match(/^fullgrid .*/gm)!;

/** From closed forms, Sobol Monte Carlo and dense grids. A fixed grid has no tolerance, so it gets the paper's error. */
const PRICES: Record<string, [price: number, share?: number]> = {
  "american-basket-5.yaml": [2.6213],
  "american-basket-3-qtt.yaml": [1.85311, 2e-2],
  "european-basket-3.yaml": [1.591822],
  "european-call.json": [10.450584],
  "space-time-put.yaml": [5.573526],
  "spread-call.yaml": [6.653065],
  "worst-of-put.yaml": [0.843702],
  "bermudan-max-call.yaml": [13.7466],
  "geometric-put.yaml": [4.832965],
  "knock-out-call.yaml": [9.0246],
  "knock-in-worst-of.yaml": [10.1122],
  "autocallable.yaml": [94.598],
  "dated-note.yaml": [980.924, 2e-4],
  "cash-dividends.yaml": [10.82608],
  "local-volatility.yaml": [6.80706],
};

test("each contract has its reference price", async () => {
  // As one book, since a process for each would cost more than the prices do.
  const specs = Object.keys(PRICES).map(async (id) => ({ id, spec: await readDocument(example(id), {}) }));
  const input = JSON.stringify(await Promise.all(specs));
  const { status, stdout, stderr } = fullgrid(["book", "-", "--out", "-", "--workers", "1"], { input });
  expect(status, stderr).toBe(0);
  const rows = parseCsv(stdout);
  expect(rows.map(({ id }) => id)).toEqual(Object.keys(PRICES));
  for (const { id, price } of rows) {
    const [reference, share = 1e-3] = PRICES[id];
    expect(Math.abs(Number(price) / reference - 1), id).toBeLessThan(share);
  }
});

test("the note from files has its Monte Carlo price, and no warning", () => {
  const { price, warnings } = json(["price", example("market/note.yaml")]);
  expect(Math.abs(price / 971.18 - 1)).toBeLessThan(1e-3);
  expect(warnings).toEqual([]);
});

test("the put on real quotes is worth its quoted vol, to 0.1 points", () => {
  const contract = {
    payoff: "basket",
    weights: [1],
    type: "put",
    strike: 2438.9,
    maturity: 0.772,
    exercise: "european",
  } as const;
  const [low, high] = [0.2627, 0.2647].map(
    (vol) =>
      referencePrice({ spots: [2772.7], vols: [vol], dividends: [0], rate: 0, correlation: [[1]] }, contract).price,
  );
  const { price } = json(["price", example("market/sx5e-put.yaml")]);
  expect(price).toBeGreaterThan(low);
  expect(price).toBeLessThan(high);
});

test("the custom payoff is worth the difference of two spread calls, and more with early exercise", () => {
  const printed = execFileSync(process.execPath, [example("custom-payoff.js")], { encoding: "utf8" });
  const [european, bermudan] = printed.match(/(?<=: )[\d.]+/g)!.map(Number);
  const correlation = [
    [1, 0.5],
    [0.5, 1],
  ];
  const market = { spots: [100, 95], vols: [0.3, 0.2], dividends: [0.04, 0], rate: 0.03, correlation };
  const call = (strike: number) =>
    referencePrice(market, {
      payoff: "basket",
      weights: [1, -1],
      type: "call",
      strike,
      maturity: 1,
      exercise: "european",
    }).price;
  expect(Math.abs(european / (call(0) - call(20)) - 1)).toBeLessThan(1e-3);
  expect(bermudan).toBeGreaterThan(european);
});

test("the guide's commands run, one after another", () => {
  cpSync(example("."), file("examples"), { recursive: true });
  const printed = commandLines.map((line) => {
    const { status, stdout, stderr } = fullgrid(line.split(" ").slice(1), { cwd: file(".") });
    expect(status, `${line}\n${stderr}`).toBe(0);
    expect(stderr).not.toContain("warning");
    return stdout;
  });
  const fit = /^correlation +([\d.]+)/m.exec(printed.join("\n"))![1];
  expect(Number(fit)).toBeCloseTo(0.35, 2);
});

test.each(["README.md", "docs/commands.md"])("the output in %s is what the command prints", (page) => {
  const text = readFileSync(join(root, page), "utf8");
  const [, command, shown] = /^(?:npm start --|fullgrid) (price \S+)[^`]*```\n\n```text\n([^`]+)```/m.exec(text)!;
  const withoutSeconds = (output: string) => output.replace(/^(Method .*), [\d.]+ m?s$/m, "$1");
  expect(withoutSeconds(fullgrid(command.split(" "), { cwd: root }).stdout)).toBe(withoutSeconds(shown));
});

test("every example is listed and run", () => {
  for (const name of readdirSync(example(".")).filter((each) => each !== "README.md")) {
    expect(guide).toContain(name);
    expect([...Object.keys(PRICES), ...commandLines, "custom-payoff.js"].join()).toContain(name);
  }
});

test("every market file is listed", () => {
  for (const name of readdirSync(example("market"))) expect(guide).toContain(`(market/${name})`);
});

test("every command has an example, and the manual has every command and flag", () => {
  const manual = readFileSync(join(root, "docs/commands.md"), "utf8");
  for (const command of createProgram().commands) {
    expect(commandLines.join()).toContain(`fullgrid ${command.name()}`);
    expect(manual).toContain(`## ${command.name()}`);
    for (const { long } of command.options) expect(manual).toContain(long);
  }
});
