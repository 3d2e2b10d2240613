import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./project";

/** The blocks of a page that open with ```ts alone. One that cannot stand alone opens with ```ts fragment. */
export function examplesIn(page: string): { line: number; source: string }[] {
  const text = readFileSync(join(root, page), "utf8");
  return [...text.matchAll(/^```ts\n(.*?)^```$/gms)].map((match) => ({
    line: text.slice(0, match.index).split("\n").length,
    source: match[1],
  }));
}

const NUMBER = /-?\d+(?:\.(\d+))?(?:e([+-]?\d+))?/g;

/**
 * The numbers that an example says it prints, but did not. A comment after `console.log` that holds only numbers and
 * truth values is such a claim. Each must be right to one unit in its last decimal, and they must come in order.
 */
export function brokenClaims(source: string, output: string): string[] {
  const comments = [...source.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map((match) => match[1]);
  const claims = comments.filter((comment) => /^([-\d.e+,[\]\s…]|true|false)+$/.test(comment));
  const printed = [...output.matchAll(NUMBER)].map(([digits]) => Number(digits));
  const broken: string[] = [];
  for (const [digits, decimals, exponent] of claims.join(" ").matchAll(NUMBER)) {
    const unit = decimals || exponent ? 10 ** (Number(exponent ?? 0) - (decimals?.length ?? 0)) : 0;
    const place = printed.findIndex((value) => Math.abs(value - Number(digits)) <= 1.001 * unit);
    if (place < 0) broken.push(digits);
    else printed.splice(0, place + 1);
  }
  return broken;
}
