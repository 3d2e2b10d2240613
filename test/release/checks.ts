import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { npm, root, run, write } from "../support/project";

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

/** The command that npm installed agrees with the checkout's own and a closed form, and has its schema and notices. */
export function expectToPriceAnExample(project: string): void {
  const fullgrid = (...args: string[]) => npm(project, "exec", "--no", "--", "fullgrid", ...args);
  const price = (spec: string) => JSON.parse(fullgrid("price", spec, "--json"));
  const example = join(root, "examples/european-basket-3.yaml");
  const own = JSON.parse(run(root, process.execPath, "apps/cli/dist/main.js", "price", example, "--json"));
  expect(price(example).price).toBeCloseTo(own.price, 8);
  write(join(project, "exchange.json"), JSON.stringify(EXCHANGE_OPTION));
  expectMargrabe(price("exchange.json"));

  fullgrid("init", "spec.yaml");
  const [, schema] = /\$schema=(node_modules\/.*)/.exec(readFileSync(join(project, "spec.yaml"), "utf8"))!;
  expect(JSON.parse(readFileSync(join(project, schema), "utf8"))).toEqual(JSON.parse(fullgrid("schema")));
  expectSobolNotice(join(project, schema, "../THIRD-PARTY-LICENCES.txt"));
}

/** The file holds all of the notice that comes with Joe and Kuo's direction numbers, as a comment or not. */
export function expectSobolNotice(path: string): void {
  const words = (file: string) => readFileSync(file, "utf8").replace(/[\s*#]+/g, " ");
  const table = words(join(root, "apps/bench/src/note-pricer/native/joe-kuo.txt"));
  const [notice] = /Copyright \(c\) 2008, Frances Y\. Kuo.*SUCH DAMAGE\./.exec(table)!;
  expect(words(path).includes(notice), path).toBe(true);
}
