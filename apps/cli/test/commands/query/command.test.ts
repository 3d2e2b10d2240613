import { blackScholes } from "@fullgrid/references";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { beforeAll, expect, test } from "vitest";
import { example, expectRefusal, fullgrid, json, main, parseCsv, readCsv, scratch, start } from "../../harness";

const file = scratch();
const surface = file("call.fgs");
const call = example("european-call.json");
const exact = (spot: number, maturity = 1) =>
  blackScholes({ type: "call", spot, strike: 100, maturity, vol: 0.2, rate: 0.05 });

beforeAll(() => void json(["solve", call, "--out", surface, "--tolerance", "1e-5", "--keep-times", "1/4"]));

test("a saved surface prices other spots, today and on a kept date", () => {
  const { price, delta } = exact(110);
  const today = json(["query", surface, "--spots", "110", "--greeks"]);
  expect(today).toMatchObject({ price: expect.closeTo(price, 3), delta: [expect.closeTo(delta, 3)] });
  const later = json(["query", "-", "--spots", "110", "--time", "0.25"], readFileSync(surface));
  expect(later.price).toBeCloseTo(exact(110, 0.75).price, 3);
});

test("info gives the spec, the region and the size", () => {
  expect(json(["info", surface])).toMatchObject({
    spec: { contract: { strike: 100 } },
    region: { lower: [expect.closeTo(80)], upper: [expect.closeTo(120)] },
    times: [0, 0.25],
    bytes: readFileSync(surface).length,
  });
});

test("bad rows get a reason and exit code 2, while the others are priced", () => {
  const input = "note;acme;price\n=1+1;90,5;7\nfar;500;\nodd;n/a;\nlast;110;\n";
  const { stdout, stderr, status } = fullgrid(["query", surface, "--scenarios", "-", "--greeks"], { input });
  const rows = parseCsv(stdout);
  expect(stdout.split("\n")[0]).toBe("note,acme,input_price,price,delta_ACME,gamma_ACME_ACME,theta,error");
  expect(rows).toMatchObject([
    { note: "'=1+1", acme: "90.5", input_price: "7", error: "" },
    { price: "", theta: "", error: expect.stringMatching(/line 3.*ACME/) },
    { acme: "n/a", price: "", error: expect.stringContaining("line 4") },
    { error: "" },
  ]);
  expect(Number(rows[0].price)).toBeCloseTo(exact(90.5).price, 3);
  expect(Number(rows[3].gamma_ACME_ACME)).toBeCloseTo(exact(110).gamma, 4);
  expect(stderr).toContain("2 of 4 rows");
  expect(status).toBe(2);
});

test("moves and long ids come out as they went in, and every other column is named", () => {
  const input = "id,ACME US Equity,vol,desk,desk\n12345678901234567891,-10%,0.5,a,b\n007,0.9,0.5,c,d\n";
  const { stdout, stderr } = fullgrid(["query", surface, "--scenarios", "-"], { input });
  expect(stdout).toContain("\n12345678901234567891,-10%,0.5,a,b,");
  expect(stderr).toMatch(/do NOT change the price: vol\..*\n.*not used.*: desk, desk\./);
  const [moved, slip] = JSON.parse(fullgrid(["query", surface, "--scenarios", "-", "--json"], { input }).stdout);
  expect(moved).toMatchObject({ input: { id: "12345678901234567891", desk: "a", desk_5: "b" }, spots: [90] });
  expect(moved.price).toBeCloseTo(exact(90).price, 3);
  expect(slip.error).toContain("such as -10%");
});

const spots = Array.from({ length: 18_000 }, (_, row) => 81 + row / 499);
const many = file("many.csv", `ACME\n${spots.join("\n")}`);

test("a long file keeps every row in order, as CSV from two threads and as JSON from one", () => {
  expect(fullgrid(["query", surface, "--scenarios", many, "--out", file("priced.csv"), "--workers", "2"]).status).toBe(
    0,
  );
  const rows = readCsv(file("priced.csv"));
  expect(rows.map((row) => Number(row.ACME))).toEqual(spots);
  expect(Math.max(...rows.map((row) => Math.abs(Number(row.price) - exact(Number(row.ACME)).price)))).toBeLessThan(
    5e-4,
  );
  const listed = json(["query", surface, "--scenarios", many, "--workers", "1"]);
  expect(listed.map(({ price }: { price: number }) => String(price))).toEqual(rows.map(({ price }) => price));
});

test("rows come out before the input ends, and a closed pipe ends the command quietly", async () => {
  const child = start(["query", surface, "--scenarios", "-"]);
  child.stdin.on("error", () => undefined).write(`${readFileSync(many)}\n`);
  await once(child.stdout, "data");
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("what cannot be answered is refused", () => {
  expectRefusal(fullgrid(["query", surface, "--spots", "500"]), /ACME/);
  expectRefusal(fullgrid(["query", surface, "--spots", "100,5"]), /one for each of ACME/);
  expectRefusal(fullgrid(["query", surface, "--scenarios", many, "--time", "0.5"]), /0\.25/);
  expectRefusal(
    fullgrid(["info", file("cut.fgs", readFileSync(surface).subarray(0, -9))]),
    /cut.fgs: .*(truncated|cut short)/,
  );
  expectRefusal(fullgrid(["price", surface]), /is a saved surface/);
});

test.skipIf(process.platform === "win32")("a write that runs out of room leaves the old surface whole", () => {
  const old = file("old.fgs", "old");
  const limited = ["-c", 'ulimit -f 1 && exec "$@"', "sh", process.execPath, main, "solve", call, "--out", old];
  expectRefusal(spawnSync("sh", limited, { encoding: "utf8" }), /Cannot write to .*old.fgs/);
  expect(readFileSync(old, "utf8")).toBe("old");
  expect(readdirSync(file(".")).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});
