import { join } from "node:path";
import { expect } from "vitest";
import { root, run, write } from "../support/project";

export const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];

/** The right to swap one asset for another. The volatility of their ratio is 0.2. */
export const EXCHANGE_OPTION = {
  market: { spots: [100, 100], vols: [0.2, 0.2], rate: 0.05, correlation: 0.5 },
  contract: { payoff: "basket", weights: [1, -1], type: "call", strike: 0, maturity: 1 },
};

/** Margrabe's formula gives 100·(2·N(0.1) − 1), and the default tolerance is 1e-3. */
export function expectMargrabe({ price, converged }: { price: number; converged: boolean }): void {
  expect(converged).toBe(true);
  expect(Math.abs(price / 7.9655674554 - 1)).toBeLessThan(1e-3);
}

/** The command that npm installed in the project agrees with the checkout's own, and with a closed form. */
export function expectToPriceAnExample(project: string): void {
  const price = (program: string, spec: string) => JSON.parse(run(project, program, "price", spec, "--json"));
  const installed = join(project, "node_modules/.bin/fullgrid");
  const example = join(root, "examples/european-basket-3.yaml");
  expect(price(installed, example).price).toBeCloseTo(price(join(root, "apps/cli/dist/main.js"), example).price, 8);
  write(join(project, "exchange.json"), JSON.stringify(EXCHANGE_OPTION));
  expectMargrabe(price(installed, "exchange.json"));
}
