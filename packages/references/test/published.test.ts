import { expect, test } from "vitest";
import { referencePrice, type Market, type OptionTerms } from "../src";
import { alike, evenDates, expectAgreement } from "./support";

type Case = [source: string, market: Market, terms: OptionTerms, price: number, uncertainty: number, method: string];

const haug = { spots: [100], vols: [0.25], dividends: [0.04], rate: 0.08 };
const haugBarrier = (type: "call" | "put", strike: number, direction: "down" | "up", knock: "in" | "out") => ({
  payoff: "basket" as const,
  type,
  strike,
  maturity: 0.5,
  rebate: 3,
  barriers: [{ asset: 0, direction, knock, level: direction === "down" ? 95 : 105 }],
});
const call = (payoff: OptionTerms["payoff"], strike: number, maturity: number, weights?: number[]): OptionTerms => ({
  payoff,
  type: "call",
  strike,
  maturity,
  weights,
});
const put = (...terms: Parameters<typeof call>): OptionTerms => ({ ...call(...terms), type: "put" });

// Down to Longstaff and Schwartz, the figures are as QuantLib's test suite quotes them.
// prettier-ignore
const CASES: Case[] = [
  ["Hurd and Zhou 2010, spread", { spots: [100, 96], vols: [0.2, 0.1], dividends: [0.05, 0.05], rate: 0.1, correlation: 0.5 }, call("basket", 4, 1, [1, -1]), 6.6530651075, 1e-7, "Gauss-Hermite"],
  ["Choi 2018, table 5", { spots: [200, 100], vols: [0.15, 0.3], rate: 0, correlation: -0.9 }, call("basket", 100, 1, [1, -1]), 23.1398673778, 1e-7, "Gauss-Hermite"],
  ["Choi 2018, table 6", alike(4, 100, 0.4, { rate: 0, correlation: 0.5 }), call("basket", 150, 5, [0.25, 0.25, 0.25, 0.25]), 15.1640102889, 1e-6, "Gauss-Hermite"],
  ["Haug 1998, p. 58", { spots: [100, 105], vols: [0.11, 0.16], dividends: [0.06, 0.09], rate: 0.05, correlation: 0.63 }, call("max", 98, 0.5), 8.0701, 1e-4, "Stulz"],
  ["Haug 1998, p. 72, down and out", haug, haugBarrier("call", 90, "down", "out"), 9.0246, 1e-4, "Reiner"],
  ["Haug 1998, p. 72, up and in", haug, haugBarrier("call", 100, "up", "in"), 8.4482, 1e-4, "Reiner"],
  ["Haug 1998, p. 72, up and out", haug, haugBarrier("put", 90, "up", "out"), 3.776, 1e-4, "Reiner"],
  ["Haug 1998, p. 72, down and in", haug, haugBarrier("put", 110, "down", "in"), 11.9752, 1e-4, "Reiner"],
  ["Haug 1998, a barrier on another asset", alike(2, 100, 0.2, { rate: 0.08, correlation: 0.5 }), { ...call("basket", 90, 0.5, [1, 0]), barriers: [{ asset: 1, direction: "down", knock: "out", level: 95 }] }, 6.6592, 4e-3, "Heynen"],
  ["Andersen, Lake and Offengenden 2015", { spots: [100], vols: [0.25], dividends: [0.05], rate: 0.075 }, { ...put("basket", 100, 1), exercise: "american" }, 8.584935827, 5e-7, "finite differences"],
  ["Longstaff and Schwartz 2001, table 1", { spots: [40], vols: [0.4], rate: 0.06 }, { ...put("basket", 40, 1), exercise: "bermudan", exerciseTimes: evenDates(50, 1) }, 5.312, 1e-3, "finite differences"],
  ["Boyle, Evnine and Gibbs 1989, table 2", alike(3, 100, 0.2, { rate: 0.1, correlation: 0.5 }), call("max", 100, 1), 22.672, 1e-3, "Monte Carlo"],
  ["Andersen and Broadie 2004, table 2", alike(2, 100, 0.2, { rate: 0.05, dividends: [0.1, 0.1], correlation: 0 }), { ...call("max", 100, 3), exercise: "bermudan", exerciseTimes: evenDates(9, 3) }, 13.902, 4e-3, "finite differences"],
  ["Yang and Li, table 2", alike(10, 100, 0.2, { rate: 0.03, correlation: 0.5 }), { ...put("geometric", 100, 0.25), exercise: "bermudan", exerciseTimes: evenDates(50, 0.25) }, 2.72904, 2e-5, "finite differences"],
];

test.each(CASES)("%s", (_, market, terms, price, uncertainty, method) => {
  const reference = referencePrice(market, terms);
  expectAgreement(reference, { price, uncertainty }, 1e-3);
  expect(reference.converged).toBe(true);
  expect(reference.method).toContain(method);
});
