import { expect, test } from "vitest";
import { stringify } from "yaml";
import { readEntries } from "../../../src/formats/documents/book";
import { draftsOf } from "../../../src/commands/book/jobs";
import { withMarkets } from "../../../src/commands/book/markets";
import { MarketResolver } from "../../../src/formats/market/resolve";
import { collect } from "../../../src/io/iterables";
import { scratch } from "../../harness";

const file = scratch();
const jobs = (text: string, flags = {}, name = "book") =>
  collect(withMarkets(draftsOf(readEntries(file(name, text), {}), ".", {}, flags), new MarketResolver(flags)));
const lines = (...values: unknown[]) => values.map((value) => JSON.stringify(value)).join("\n");

const market = { spots: [10], vols: [0.2], rate: 0.05 };
const contracts = [9, 11].map((strike) => ({ id: `k${strike}`, contract: { payoff: "basket", strike } }));
const standalone = contracts.map((item) => ({ ...item, market }));

test.each([
  ["a shared market on its own line", lines({ market }, ...contracts)],
  ["a JSON list", JSON.stringify(standalone, null, 2)],
  ["a JSON list with an item a line", `[\n${lines(...standalone).replace("\n", ",\n")}\n]`],
  ["a JSON object on one line", JSON.stringify({ market, contracts })],
  ["a block of Markdown", `\`\`\`json\n${lines(...standalone)}\n\`\`\``],
  ["YAML with no-break spaces", stringify(standalone).replaceAll(" ", "\u00A0")],
  ["a YAML list", stringify(standalone)],
  ["a YAML object", stringify({ Market: market, CONTRACTS: contracts })],
  ["fields beside the id", lines({ market }, ...contracts.map(({ id, contract }) => ({ ...contract, id })))],
  ["a nested spec", lines(...standalone.map(({ id, ...spec }) => ({ id, spec })))],
])("%s gives the same jobs as JSON Lines", async (_, text) => {
  expect(await jobs(text)).toEqual(await jobs(lines(...standalone)));
});

test("a job is a plain value, whose fingerprint follows the market and the flags", async () => {
  const [job] = await jobs(lines({ market }, contracts[0]));
  const [moved] = await jobs(lines({ market: { ...market, rate: 0.04 } }, contracts[0]));
  const [tighter] = await jobs(lines({ market }, contracts[0]), { tolerance: 1e-5 });
  expect(JSON.parse(JSON.stringify(job))).toEqual(job);
  expect(new Set([job, moved, tighter].map(({ fingerprint }) => fingerprint)).size).toBe(3);
});

test("every unreadable item becomes a job that says why", async () => {
  const text = `{"id": "cut", "contract": {\n${lines(standalone[0], standalone[0], { contract: {} }, 7)}`;
  expect((await jobs(text)).map(({ id, fault }) => [id, fault])).toEqual([
    ["cut", expect.stringContaining("line 1")],
    ["k9", undefined],
    ["k9", expect.stringContaining("line 3 repeats the id")],
    ["", expect.stringContaining("line 4 has no id")],
    ["", expect.stringContaining("line 5 is not an object")],
  ]);
});

test("a list is read as one, though its name ends in .jsonl", async () => {
  expect(await jobs(JSON.stringify(standalone, null, 2), {}, "list.jsonl")).toEqual(await jobs(lines(...standalone)));
});

test("contracts below a damaged market are not priced on the one before it", async () => {
  const [onShared, afterRepair] = contracts;
  const onItsOwn = { ...standalone[0], id: "own" };
  const text = `${lines({ market })}\n{"market": {"spots": [20\n${lines(onShared, onItsOwn, { market }, afterRepair)}`;
  expect((await jobs(text)).map(({ id, fault }) => [id, fault])).toEqual([
    ["", expect.stringContaining("line 2")],
    ["k9", expect.stringContaining("depends on line 2")],
    ["own", undefined],
    ["k11", undefined],
  ]);
});

test.each([
  ["JSON Lines", (items: string[]) => items.join("\n")],
  ["JSON", (items: string[]) => `[\n${items.join(",\n")}]`],
  ["YAML", (items: string[]) => items.map((item) => `- ${item.replaceAll('"', "")}`).join("\n")],
])("ids keep their text in %s", async (_, book) => {
  const ids = ["12345678901234567891", "12345678901234567892", "007", "7", "1e5", "100000", "1.10", "1.1", "-3"];
  const found = await jobs(book(ids.map((id) => `{"id": ${id}, "payoff": "basket"}`)));
  expect(found.map(({ id, fault }) => fault ?? id)).toEqual(ids);
});

test("an item cannot give a section twice", async () => {
  const text = lines({ id: "a", market, spec: { market } }, { ...standalone[1], Market: market });
  expect((await jobs(text)).map(({ fault }) => fault)).toEqual([
    expect.stringContaining('"market" twice'),
    expect.stringContaining('"Market" twice'),
  ]);
});
