import { blackScholes } from "@fullgrid/references";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, fullgrid, json, parseCsv, readCsv, scratch } from "../harness";

const file = scratch();
const save = (name: string, value: unknown) => file(name, JSON.stringify(value));

file("curve.csv", "Tenor,Rate,Source\n1Y,4,desk\n");
file("vols.csv", "Ticker,Expiry,Vol\nACME,1Y,20\nBOLT,1Y,30\nCRUX,6M,50\nCRUX,1Y,10\n");
file("pairs.csv", "ACME,BOLT,0.5\n");
const market = {
  names: ["ACME", "BOLT", "CRUX", "DUNE"],
  spots: [100, 50, 20, 10],
  vols: [{ file: "vols.csv" }, { file: "vols.csv" }, { file: "vols.csv" }, { file: "absent.csv" }],
  rate: { file: "curve.csv" },
  correlation: { file: "pairs.csv" },
};
const call = (...assets: string[]) => ({ payoff: "basket", type: "call", strike: 50, maturity: 1, assets });
const exact = (spot: number, vol: number) =>
  blackScholes({ type: "call", spot, strike: 50, maturity: 1, vol, rate: 0.04 });

test("files are found beside the spec, or for standard input in the working folder", () => {
  const spec = save("bolt.json", { market, contract: call("BOLT") });
  const { price, warnings } = json(["price", spec]);
  expect(price).toBeCloseTo(exact(50, 0.3).price, 2);
  expect(warnings).toEqual([expect.stringContaining('curve.csv: "Source" is not used')]);
  const piped = fullgrid(["price", "-"], { input: readFileSync(spec), cwd: dirname(spec) });
  expect([piped.status, piped.stderr]).toEqual([0, 'warning: curve.csv: "Source" is not used.\n']);
});

test("the library's error names the file, and the asset's place in the whole market", () => {
  const spec = save("crux.json", { market, contract: call("CRUX") });
  expectRefusal(fullgrid(["price", spec]), /market\.vols\[2\]\.implied\[1\] \(from .*vols\.csv\) is 0\.1/);
});

test("a surface holds no path, and its columns are the contract's assets", () => {
  const [spec, out] = [save("two.json", { market, contract: call("BOLT", "ACME") }), file("two.fgs")];
  expect(json(["solve", spec, "--out", out]).warnings).toHaveLength(1);
  expect(readFileSync(out, "latin1")).not.toContain(".csv");
  const [row] = parseCsv(
    fullgrid(["query", out, "--scenarios", "-", "--greeks"], { input: "ACME,BOLT\n101,49\n" }).stdout,
  );
  expect(Object.keys(row).slice(3, 5)).toEqual(["delta_BOLT", "delta_ACME"]);
});

test("a book's rows have their own assets' Greeks, and --resume follows a changed file", () => {
  const contracts = ["ACME", "BOLT", "DUNE", "EDGE"].map((id) => ({ id, contract: call(id) }));
  const args = [
    "book",
    save("book.json", { market, contracts }),
    "--out",
    file("out.csv"),
    "--greeks",
    "--resume",
    "--json",
  ];
  const rows = () => readCsv(file("out.csv")).toSorted((a, b) => a.id.localeCompare(b.id));
  expect(fullgrid(args).status).toBe(2);
  const [acme, bolt, dune, edge] = rows();
  expect([acme.assets, bolt.assets]).toEqual(['["ACME"]', '["BOLT"]']);
  expect(JSON.parse(bolt.delta)).toEqual([expect.closeTo(0.6116, 3)]);
  expect(bolt.warnings).toContain('"Source" is not used');
  expect([dune.error, edge.error]).toEqual([
    expect.stringContaining("absent.csv"),
    expect.stringContaining("contract.assets[0]"),
  ]);

  file("vols.csv", readFileSync(file("vols.csv"), "utf8").replace("BOLT,1Y,30", "BOLT,1Y,35"));
  expect(JSON.parse(fullgrid(args).stdout)).toMatchObject({ kept: 3, dropped: 1 });
  expect(Number(rows()[1].price)).toBeCloseTo(exact(50, 0.35).price, 2);
  expectRefusal(fullgrid([...args.slice(0, 3), file("curve.csv")]), "is an input too");
});
