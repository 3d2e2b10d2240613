import { expect, test } from "vitest";
import { decodeSurface, describeSurface, encodeSurface, queryPoint, solveSurface, validateSpec } from "../../src";
import { versionFor } from "../../src/file/version";
import { note, one, put, refusal, two } from "../specs";

const solver = { tolerance: 1e-2 };
const versionOf = (bytes) => Buffer.from(bytes).readUInt32LE(8);

test.each([
  [1, "a tenor, which is saved as years", one, { ...put, maturity: "6M" }],
  [1, "a schedule, which is saved as a list", two, { ...note, observationTimes: { to: 1, every: "6M" } }],
  [2, "a valuation date", { ...one, date: "2025-03-12", holidays: ["2025-12-25"] }, put],
  [2, "zero rates", { ...one, rate: { times: [0.5, 1], zeroRates: [0.02, 0.04] } }, put],
  [2, "discount factors", { ...one, rate: { times: [1], discountFactors: [0.96] } }, put],
  [2, "payment dates", two, { ...note, paymentTimes: [0.51, 1.01] }],
  [3, "a term structure", { ...one, vols: [{ times: [0.5, 1], implied: [0.3, 0.25] }] }, put],
  [3, "smiles, with their fit", { ...one, vols: [{ times: [1], strikes: [90, 110], implied: [[0.3, 0.25]] }] }, put],
  [3, "forwards", { ...one, dividends: [{ times: [1], forwards: [101] }] }, put],
  [3, "a quanto", { ...one, quanto: [{ rate: 0.01, fxVol: 0.1, correlation: 0.3 }] }, put],
  [1, "the assets that a contract picks", two, { ...put, assets: ["S2"] }],
  [3, "a note with no call", two, { ...note, autocallLevel: null }],
  [3, "a list of levels", two, { ...note, autocallLevel: [null, 0.9] }],
  [3, "a knock-in with its own state", two, { ...note, knockInTimes: [0.25], couponsOwed: 4 }],
])("version %i holds %s", (version, _name, market, contract) => {
  const surface = solveSurface({ market, contract, solver });
  const bytes = encodeSurface(surface);
  expect(versionOf(bytes)).toBe(version);
  expect(decodeSurface(bytes)).toEqual(surface);
});

test("every field of version 1 together is still version 1, and any new form of one is not", () => {
  const surface = solveSurface({ market: one, contract: put, solver });
  const table = { times: [0], spots: [90, 110], values: [[0.3, 0.2]] };
  const barriers = [{ asset: 0, direction: "down", knock: "out", level: 70, monitoringTimes: [0.5] }];
  const grid = { bits: 6, timeSteps: 8, maxRank: 9, boundary: "paper", scheme: "backward-euler", domain: [[50, 200]] };
  const { spec } = validateSpec({
    market: { ...one, vols: [table] },
    contract: { ...put, exercise: "bermudan", exerciseTimes: [0.5], barriers, rebate: 1 },
    solver: { ...grid, region: [0.9, 1.1], keepTimes: [0.5] },
  });
  const versionWith = (changes) =>
    versionFor({ ...surface, spec: { ...spec, contract: { ...spec.contract, ...changes } } });
  expect([{}, note, { payoff: () => [] }].map(versionWith)).toEqual([1, 1, 1]);
  expect([{ cap: 2 }, { strike: [100, 105] }, { payoff: "digital" }].map(versionWith)).toEqual([3, 3, 3]);
});

test("a saved surface answers by date, and names its dates", () => {
  const market = { ...one, date: "2025-03-12" };
  const surface = decodeSurface(
    encodeSurface(solveSurface({ market, contract: put, solver: { ...solver, keepTimes: ["1W"] } })),
  );
  expect(queryPoint(surface, [95], { time: "2025-03-19" })).toEqual(queryPoint(surface, [95], { time: 7 / 365 }));
  expect(describeSurface(surface).dates).toEqual(["2025-03-12", "2025-03-19"]);
  expect(refusal(() => queryPoint(surface, [95], { time: "1M" })).message).toContain(
    "is 2025-04-12, but the surface keeps only 2025-03-12 and 2025-03-19",
  );
});
