import { expect, test } from "vitest";
import { type AutocallableTerms, describeContract, validateSpec } from "../../../src";
import { agedNote } from "../../../src/products/note/aged";
import { note, put, refusal, two } from "../../specs";

const checked = (terms, market: object = two) => validateSpec({ market, contract: { ...note, ...terms } });

test.each([
  ["autocallLevel", { autocallLevel: [1, 1, 1] }, "3 entries for 2 observations"],
  ["autocallPremium", { autocallPremium: [1] }, "1 entry for 2 observations"],
  ["couponLevel", { couponLevel: [0.7] }, "one per observation"],
  ["coupon", { coupon: [1, 2, 3] }, "one per observation"],
  ["coupon[1]", { coupon: [1, null] }, "is null"],
  ["coupon", { coupon: null }, "is missing"],
  ["autocallLevel", { autocallLevel: undefined }, "null"],
  ["couponLevel[1]", { couponLevel: [0.7, 70] }, '"70%"'],
  ["weights", { weights: [0.5, 0.5] }, "contract.underlying is min"],
  ["weights", { underlying: "basket", weights: [1] }, "one per asset"],
  ["weights", { underlying: "basket", weights: [0, 0] }, "all zero"],
  ["weights[1]", { underlying: "basket", weights: [2, -1] }, "zero or more"],
  ["underlying", { underlying: "mim" }, 'Did you mean "min"'],
  ["cap", { cap: 0.3 }, "contract.participation"],
  ["participation", { participation: 1.5 }, "contract.autocallLevel is 1"],
  ["participation", { autocallLevel: null, participation: 150 }, '"150%"'],
  ["couponsOwed", { memory: false, couponsOwed: 4 }, "contract.memory"],
  ["autocallPremium", { autocallLevel: null, autocallPremium: 5 }, "never be paid"],
  ["autocallPremium", { autocallLevel: [1, null], autocallPremium: [0, 5] }, "finalPremium"],
  ["autocallPremium", { autocallPremium: "5%" }, "cannot be a percentage"],
  ["callTimes[0]", { callTimes: [0.6] }, "The nearest is 0.5"],
  ["callTimes", { callTimes: { to: 1, every: "3M" } }, "contract.observationTimes"],
  ["knockInTimes[1]", { knockInTimes: [0.5, 1.1] }, "after the maturity 1"],
  ["knockInTimes", { knockInTimes: "daily" }, "business day"],
  ["knockInTimes", { knockInLevel: 0, knockInTimes: "continuous" }, "never knocks in"],
  ["gearing", { knockInLevel: 0, gearing: 2 }, "contract.knockInLevel is 0"],
  ["strike", { strike: 90 }, '"90%"'],
  ["creditSpread", { creditSpread: 80 }, "80 basis points"],
  ["observationTimes", { observationTimes: { to: 1, every: "1D" }, callTimes: [100 / 365] }, "contract.memory"],
])("contract.%s is refused in %j", (field, terms, words) => {
  const error = refusal(() => checked(terms));
  expect(error.field).toBe(`contract.${field}`);
  expect(error.message).toContain(words);
});

test.each([
  [{ autocallLevel: [1, 95] }, "contract.autocallLevel is 95"],
  [{ underlying: "basket", weights: [0.5, 0.4] }, "add up to 0.9"],
  [{ autocallLevel: [1, 0.7], finalPremium: 5 }, "finalPremium is never paid"],
  [{ autocallLevel: null, participation: 1, cap: "140%" }, "write 0.4"],
  [{ initialLevels: [150, 90], knockInTimes: [0.1] }, "Set contract.knockedIn"],
])("%j gets a warning", (terms, words) => {
  expect(checked(terms).warnings).toEqual([expect.stringContaining(words)]);
});

test.each([
  { autocallLevel: [null, 1], autocallPremium: 5 },
  { autocallLevel: [null, 1], autocallPremium: [5, 10], finalPremium: 10 },
  { autocallLevel: null, autocallPremium: 1, callTimes: [0.5] },
  { autocallLevel: [1, null], participation: 2, cap: 0.4 },
  { knockInTimes: [0.25], knockedIn: true, finalPremium: 10 },
  { initialLevels: [150, 90], knockInTimes: [0.1], knockedIn: false },
  { underlying: "basket", weights: [0.6667, 0.3334] },
])("%j is taken as it stands", (terms) => {
  expect(checked(terms)).toMatchObject({ spec: { contract: { ...note, ...terms } }, warnings: [] });
});

test("a null is no call for the call level, and absent anywhere else", () => {
  const nulls = { AutocallLevel: null, autocallLevel: undefined, cap: null, knockInTimes: null, type: null };
  expect(checked(nulls).spec.contract).toEqual({ ...note, autocallLevel: null });
  expect(validateSpec({ market: two, contract: { ...put, autocallLevel: null } }).warnings).toEqual([]);
});

test("fields that are not given stay absent, and the others are read as people type them", () => {
  expect(checked({}).spec.contract).toStrictEqual(note);
  const typed = { autocallLevel: [null, "95%"], strike: "90%", knockInTimes: "Continuous", knockedIn: "no" };
  expect(checked(typed).spec.contract).toMatchObject({
    autocallLevel: [null, 0.95],
    strike: 0.9,
    knockInTimes: "continuous",
    knockedIn: false,
  });
});

test("a date that differs from an observation by rounding is that observation", () => {
  const terms = { observationTimes: [0.3, 1], callTimes: [3 * 0.1], knockInTimes: [3 * 0.1] };
  expect(checked(terms).spec.contract).toMatchObject({ callTimes: [0.3], knockInTimes: [0.3] });
});

const running = {
  observationTimes: ["2025-01-10", "2025-04-10", "2025-07-10"],
  autocallLevel: [null, 1, 0.9],
  autocallPremium: [1, 2, 3],
  couponLevel: [0.8, 0.7, 0.6],
  coupon: [4, 5, 6],
  callTimes: ["2025-01-10", "2025-04-10"],
  knockInTimes: { from: "2024-10-10", to: "2025-04-14", every: "business day" },
  couponsOwed: 4,
};

test("passed dates drop out with their entries, and what is owed today stays", () => {
  expect(checked(running, { ...two, date: "2025-04-09" }).spec.contract).toMatchObject({
    observationTimes: [1 / 365, 92 / 365],
    autocallLevel: [1, 0.9],
    autocallPremium: [2, 3],
    couponLevel: [0.7, 0.6],
    coupon: [5, 6],
    callTimes: [1 / 365],
    knockInTimes: [0, 1 / 365, 2 / 365, 5 / 365],
    couponsOwed: 4,
  });
});

test("on a later date, nothing is owed once an observation has passed", () => {
  const terms = checked(running, { ...two, date: "2025-04-09" }).spec.contract as AutocallableTerms;
  expect(agedNote(terms, 1 / 365)).toMatchObject({ couponsOwed: 4, callTimes: [0] });
  const later = agedNote(terms, 6 / 365);
  expect(later).toMatchObject({ autocallLevel: [0.9], coupon: [6] });
  expect(["couponsOwed", "callTimes", "knockInTimes"].filter((field) => field in later)).toEqual([]);
});

test.each([
  [{ underlying: "max" }, "Best-of autocallable on 2 assets"],
  [{ underlying: "basket", autocallLevel: null }, "Basket note on 2 assets"],
  [{ autocallLevel: null, callTimes: [0.5] }, "Worst-of callable note on 2 assets"],
  [{ knockedIn: true }, "2 observations, knocked in"],
])("the title of %j says %s", (terms, words) => {
  expect(describeContract(checked(terms).spec).title).toContain(words);
});
