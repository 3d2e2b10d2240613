// What a user's program can see of a build. The same functions record a release and check today's build against it.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { straddle } from "./surfaces.js";

/** Run in this order, in a copy of the release's examples. */
const JSON_COMMANDS = [
  "price american-basket-5.yaml --tolerance 1e-2",
  "price american-basket-3-qtt.yaml --bits 4 --time-steps 4 --max-rank 8 --budget 30",
  "price space-time-put.yaml --method space-time",
  "solve european-basket-3.yaml --out basket.fgs --keep-times 1/365,0.25",
  "info basket.fgs",
  "query basket.fgs --spots 10,11,12",
  "query basket.fgs --spots 10,11,12 --greeks --time 1/365",
  "query basket.fgs --scenarios scenarios.csv --greeks",
  "plot basket.fgs --out basket.html",
  "verify spread-call.yaml --points 2 --effort 1",
  "risk european-basket-3.yaml --repair-correlation",
  "calibrate european-basket-3.yaml --quotes quotes.csv --fit correlation --tolerance 1e-2",
  "book book.jsonl --out prices.csv --workers 1",
];
const CSV_COMMANDS = [
  "query basket.fgs --scenarios scenarios.csv",
  "query basket.fgs --scenarios scenarios.csv --greeks",
  "book book.jsonl --out -",
  "book book.jsonl --out - --greeks",
];

/** Gives a function that runs a checkout's built command in a folder, and returns what it prints. */
export function commandOf(checkout, cwd) {
  return (line) => {
    const args = [join(checkout, "apps/cli/dist/main.js"), ...line.split(" ")];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    if (status !== 0) throw new Error(`fullgrid ${line} exited with ${status}:\n${stderr}`);
    return stdout;
  };
}

/** Such as "price -o" and "price --out". */
export function flagsOf(fullgrid) {
  const commands = fullgrid("--help")
    .split("Commands:")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  return commands.flatMap((command) => {
    const lines = fullgrid(`${command} --help`).match(/^ {2}(-\w, )?--[\w-]+/gm);
    return lines.flatMap((line) => line.trim().split(", ")).map((flag) => `${command} ${flag}`);
  });
}

/** By command line: every field of the JSON, such as "quotes[].price: number". */
export function jsonFieldsOf(fullgrid) {
  const fieldsOf = (value, path) => {
    if (Array.isArray(value)) return value.flatMap((item) => fieldsOf(item, `${path}[]`));
    if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
    return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, path ? `${path}.${key}` : key));
  };
  return Object.fromEntries(
    JSON_COMMANDS.map((line) => [line, [...new Set(fieldsOf(JSON.parse(fullgrid(`${line} --json`)), ""))]]),
  );
}

/** By command line: the header of the CSV. It needs the surface that `jsonFieldsOf` saves. */
export function columnsOf(fullgrid) {
  return Object.fromEntries(CSV_COMMANDS.map((line) => [line, fullgrid(line).split("\n")[0].split(",")]));
}

export function priceOf(fullgrid, example) {
  const { price, errorEstimate, converged, delta } = JSON.parse(fullgrid(`price ${example} --json`));
  return { price, errorEstimate, converged, delta };
}

/** All that a library says of a saved surface: on two dates, at the spots, at both ends of the region and in between. */
export function answersOf(library, path) {
  const surface = library.decodeSurface(readFileSync(path), path.includes("custom") ? { payoff: straddle } : {});
  const { spec, region, regionError, result } = surface;
  const inside = spec.market.spots.map((spot, asset) => spot * (0.93 + 0.1 * asset));
  const points = [0, 0.5].flatMap((time) =>
    [spec.market.spots, region.lower, region.upper, inside].map((spots) =>
      library.queryPoint(surface, spots, { time }),
    ),
  );
  const summary = library.describeSurface(surface);
  return JSON.parse(JSON.stringify({ spec, region, regionError, result, summary, points }));
}

/** The names that each of a checkout's built packages exports, by entry point. */
export async function exportsOf(checkout, entryPoints) {
  const names = entryPoints.map(async (entry) => {
    const [name, file = "index"] = entry.split("/");
    const module = await import(pathToFileURL(join(checkout, "packages", name, "dist", `${file}.js`)).href);
    return [entry, Object.keys(module)];
  });
  return Object.fromEntries(await Promise.all(names));
}
