import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, validateSpec } from "../../../src";
import { productOf } from "../../../src/products/registry";
import {
  alongPath,
  byTables,
  byTransitions,
  contractFor,
  DATES,
  market,
  paths,
  RATE,
  rounded,
  watching,
} from "../support";

const share = (least: number, most: number) => fc.integer({ min: least / 5, max: most / 5 }).map((step) => step / 20);
const amount = fc.integer({ min: 0, max: 12 });

const notes = fc
  .subarray(DATES, { minLength: 1 })
  .chain((observationTimes) => {
    const { length } = observationTimes;
    const each = <Entry>(entry: fc.Arbitrary<Entry>) =>
      fc.oneof(entry, fc.array(entry, { minLength: length, maxLength: length }));
    const required = {
      payoff: fc.constant("autocallable"),
      notional: fc.constant(100),
      initialLevels: fc.constantFrom([100, 100], [100, 125]),
      observationTimes: fc.constant(observationTimes),
      autocallLevel: each(fc.option(share(80, 130), { freq: 2 })),
      couponLevel: each(fc.oneof(fc.constant(0), share(50, 110), share(50, 110))),
      coupon: each(amount),
      memory: fc.boolean(),
      knockInLevel: share(40, 100),
    };
    const optional = {
      basis: fc.constantFrom(
        { underlying: "max" },
        { underlying: "basket" },
        { underlying: "basket", weights: [3, 1] },
      ),
      paymentTimes: fc.constant(observationTimes.map((time) => time + 0.1)),
      autocallPremium: each(amount),
      callTimes: fc.subarray(observationTimes),
      knockInTimes: fc.oneof(
        fc.constant("continuous"),
        fc.subarray(DATES.filter((time) => time <= observationTimes[length - 1])),
      ),
      strike: share(60, 120),
      gearing: share(50, 400),
      upside: fc.record({ participation: share(50, 300), cap: share(5, 40) }, { requiredKeys: ["participation"] }),
      finalPremium: amount,
      couponsOwed: amount,
      knockedIn: fc.boolean(),
      creditSpread: fc.constant(0.03),
    };
    return fc.tuple(fc.record(required), fc.record(optional, { requiredKeys: [] }));
  })
  .map(([required, { basis, upside, ...optional }]) => ({ ...required, ...basis, ...upside, ...optional }))
  .filter(isAccepted);

function isAccepted(contract): boolean {
  try {
    return !!validateSpec({ market, contract });
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The term sheet, read forward along a path. The issuer knows the path, and so picks the cheapest date to call. */
function byTermSheet(note, path: number[][]): number {
  const { notional, observationTimes, weights = [1, 1], strike = 1, gearing = 1 / strike, knockInTimes = [] } = note;
  const { participation = 0, cap = Infinity, finalPremium = 0, creditSpread = 0, underlying = "min" } = note;
  let { couponsOwed: owed = 0, knockedIn = false } = note;
  let [paid, cheapest] = [0, Infinity];
  for (const [date, time] of DATES.entries()) {
    const [a, b] = path[date].map((spot, asset) => spot / note.initialLevels[asset]);
    const basket = (weights[0] * a + weights[1] * b) / (weights[0] + weights[1]);
    const level = rounded({ min: Math.min(a, b), max: Math.max(a, b), basket }[underlying as "min"]);
    const [at, last] = [observationTimes.indexOf(time), time === observationTimes.at(-1)];
    if (last || knockInTimes === "continuous" || knockInTimes.includes(time)) knockedIn ||= level < note.knockInLevel;
    if (at < 0) continue;
    const today = (field) => (Array.isArray(field) ? field[at] : field);
    const discount = Math.exp(-(RATE + creditSpread) * (note.paymentTimes?.[at] ?? time));
    owed = (note.memory ? owed : 0) + today(note.coupon);
    if (level >= today(note.couponLevel)) [paid, owed] = [paid + discount * owed, 0];
    const called = paid + discount * (notional + today(note.autocallPremium ?? 0));
    if (level >= (today(note.autocallLevel) ?? Infinity)) return Math.min(cheapest, called);
    if (note.callTimes?.includes(time)) cheapest = Math.min(cheapest, called);
    if (!last) continue;
    const gain = participation * Math.min(Math.max(level - 1, 0), cap);
    const loss = Math.min(gearing * Math.max(strike - level, 0), 1);
    return Math.min(
      cheapest,
      paid + discount * (notional * (1 + gain) + (knockedIn ? -notional * loss : finalPremium)),
    );
  }
  throw new Error("The note never ended.");
}

test("along any path, a note's events and its outline both pay what its term sheet says", () => {
  fc.assert(
    fc.property(notes, paths, (note, path) => {
      const [contract, expected] = [contractFor(note), byTermSheet(note, path)];
      const { events = [], watch } = contract.outline ?? {};
      const continuous = watch?.times === "continuous" ? watch : undefined;
      expect(alongPath(contract, path, watching(continuous, byTransitions(contract.events)))).toBeCloseTo(expected, 9);
      expect(alongPath(contract, path, watching(watch, byTables(events)))).toBeCloseTo(expected, 9);
      expect(alongPath(contract, path, watching(watch, byTransitions(events)))).toBeCloseTo(expected, 9);
    }),
    { numRuns: 500 },
  );
});

test("what a note's shape says of its size holds along any path", () => {
  fc.assert(
    fc.property(notes, paths, (note, path) => {
      const { shape } = contractFor(note);
      const far = (factor: number) =>
        byTermSheet(
          note,
          path.map((spots) => spots.map((spot) => factor * spot)),
        );
      expect(shape.nonnegative && far(1) >= 0).toBe(true);
      if (shape.growth.length === 0) expect(far(1e6)).toBeCloseTo(far(1e3), 9);
    }),
  );
});

test("a note's terms, on any later date, pass the checks unchanged", () => {
  fc.assert(
    fc.property(notes, fc.constantFrom(0, 0.25, 0.6, 1), (note, elapsed) => {
      const { contract } = validateSpec({ market, contract: note }).spec;
      fc.pre(elapsed <= productOf(contract).maturity(contract));
      const aged = productOf(contract).aged(contract, elapsed);
      expect(validateSpec({ market, contract: aged }).spec.contract).toEqual(aged);
    }),
    { numRuns: 200 },
  );
});

const plain = {
  payoff: "autocallable",
  notional: 100,
  initialLevels: [100, 100],
  observationTimes: [0.5, 1, 1.5],
  autocallLevel: null,
  couponLevel: 0.7,
  coupon: 2,
  knockInLevel: 0.6,
};
const daily = { knockInTimes: { to: 1.5, every: "1D" } };

test.each([
  [1, "no memory", {}],
  [2, "memory", { memory: true, couponsOwed: 4 }],
  [1, "a knock-in that is tested only at the end", { knockInTimes: [1.5] }],
  [2, "a daily knock-in", daily],
  [1, "a knock-in that has happened", { ...daily, knockedIn: true }],
  [3, "memory and a daily knock-in", { ...daily, memory: true }],
  [2, "memory and a call at the end", { memory: true, callTimes: [1.5] }],
  [3, "memory and an earlier call", { memory: true, callTimes: [1] }],
  [6, "all of them", { ...daily, memory: true, callTimes: [1] }],
])("%i states hold %s", (states, _name, terms) => {
  expect(contractFor({ ...plain, ...terms }).states).toBe(states);
});

test("a knock-in level above 1 repays notional × W, unless other terms say what is repaid", () => {
  const path = DATES.map(() => [110, 140]);
  const repaid = (terms) => {
    const contract = contractFor({ ...plain, coupon: 0, knockInLevel: 1.2, ...terms });
    return alongPath(contract, path, byTransitions(contract.events)) * Math.exp(1.5 * RATE);
  };
  expect(repaid({})).toBeCloseTo(110, 9);
  expect(repaid({ strike: 1 })).toBeCloseTo(100, 9);
  expect(repaid({ knockInTimes: [1] })).toBeCloseTo(100, 9);
});
