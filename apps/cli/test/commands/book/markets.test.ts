import { dirname } from "node:path";
import { expect, test } from "vitest";
import { sharingFits } from "../../../src/commands/book/fits";
import type { Job } from "../../../src/commands/book/job";
import { withMarkets } from "../../../src/commands/book/markets";
import { drain } from "../../../src/commands/book/queue";
import { columnsOf, lineOf, pruneResults } from "../../../src/commands/book/results";
import { csvLine } from "../../../src/formats/csv/write";
import { MarketResolver } from "../../../src/formats/market/resolve";
import { collect } from "../../../src/io/iterables";
import { readCsv, scratch, streamOf } from "../../harness";

const file = scratch();
const folder = dirname(file("smile.csv", "Expiry,90%,110%\n1Y,25,21\n"));

function universe(size: number) {
  const spots = Array.from({ length: size }, (_, at) => 10 * (at + 1));
  return { names: spots.map((_, at) => `N${at}`), spots, vols: { file: "smile.csv" }, rate: 0.03, correlation: 0.3 };
}

function jobs(market: object, ...lists: string[][]) {
  const drafts = lists.map((assets) => ({ id: assets.join(), folder, spec: { market, contract: { assets } } }));
  return withMarkets(streamOf(...drafts), new MarketResolver({}));
}

test("a job is the same whatever other assets its market has", async () => {
  const [small, large] = [
    await collect(jobs(universe(10), ["N7", "N2"])),
    await collect(jobs(universe(5000), ["N7", "N2"])),
  ];
  expect(large).toEqual(small);
  expect(small[0].spec).toMatchObject({
    market: { spots: [80, 30], vols: [{ strikes: [72, 88] }, { strikes: [27, 33] }] },
  });
});

test("each smile is fitted once, and workers are sent its fit and no path", async () => {
  const [fitted, sent]: [unknown[], Job[]] = [[], []];
  const executor = sharingFits({
    capacity: 2,
    fit: async (market) => ({ number: fitted.push(market) }),
    run: async (job) => ({ kind: "refused", error: String(sent.push(job)) }),
    close: async () => undefined,
  });
  await drain(jobs(universe(10), ["N0"], ["N1", "N0"], ["N0", "N1"], ["N1"]), executor, () => undefined);
  expect(fitted).toMatchObject([{ spots: [10] }, { spots: [20] }]);
  const both = sent.find(({ id }) => id === "N1,N0");
  expect(both?.spec).toMatchObject({ market: { vols: [{ fit: { number: 2 } }, { fit: { number: 1 } }] } });
  expect(JSON.stringify(sent)).not.toContain("smile.csv");
});

test("results without a column of assets are kept when the book gains one", async () => {
  const row = { id: "a", theta: "-1", method: "m", fingerprint: "f1" };
  const path = file("old.csv", csvLine(columnsOf(true)) + lineOf(row, columnsOf(true)));
  expect(await pruneResults(path, columnsOf(true, true), () => true)).toBe(0);
  expect(readCsv(path)).toMatchObject([{ ...row, assets: "" }]);
});
