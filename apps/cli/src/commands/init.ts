import { ENGINE_NAMES, InputError } from "@fullgrid/bs-pricing";
import { existsSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { ExitCode } from "../exit-code";
import { checkExtension } from "../io/extensions";
import { checkOutput, writeAtomically } from "../io/output";
import { note, print } from "../io/terminal";

const EXAMPLE = `# An American put on a basket of three assets.
# A time is a number of years, a tenor such as 6M, or a date such as 2027-03-08.
# Rates, yields and vols are annual and continuously compounded: 0.25 or 25%.

market:
  # date: 2026-03-09 # the valuation date, needed if any time is a date
  names: [ACME, BOLT, CRUX] # optional; they head tables and CSV columns
  spots: [10, 11, 12]
  vols: [25%, 15%, 20%] # each may be { times: [6M, 1Y], implied: [24%, 25%] }, or smiles: { file: acme.csv }
  dividends: [0, 0, 0] # optional; each may be { cash: [{ time: 6M, amount: 0.2 }] }
  rate: 5% # or a curve: { times: [6M, 2Y], zeroRates: [4.8%, 5%] }
  correlation: # a matrix, or one number for every pair
    - [1.0, 0.4, 0.3]
    - [0.4, 1.0, 0.2]
    - [0.3, 0.2, 1.0]

contract:
  payoff: basket # basket, min, max or geometric
  weights: [1, 1, 1] # optional; negative weights make a spread
  type: put # or call
  strike: 34
  maturity: 1
  exercise: american # european, american or bermudan
  # exerciseTimes: { to: 1Y, every: 3M } # for bermudan; a list will do too
  # barriers: # assets count from 0
  #   - { asset: 0, direction: down, knock: out, level: 7 }

solver: # optional
  tolerance: 1e-3 # largest error, relative to the price
  method: auto # or ${ENGINE_NAMES.join(", ")}
  # region: [0.8, 1.2] # what solve covers, as multiples of each spot
  # budget: 60 # seconds after which a solve returns its best result`;

/** The comment by which editors find the schema. A path into the spec's own project holds on other machines too. */
function schemaComment(path: string): string {
  const schema = new URL("spec.schema.json", import.meta.url);
  const steps = relative(dirname(path), fileURLToPath(schema)).split(sep);
  const isInProject = steps.find((step) => step !== "..") === "node_modules";
  return `# yaml-language-server: $schema=${isInProject ? steps.join("/") : schema.href}`;
}

export async function run(path: string, flags: { readonly force?: boolean }): Promise<ExitCode> {
  if (path === "-") {
    print(EXAMPLE);
    return ExitCode.done;
  }
  if (/\.json$/i.test(path))
    throw new InputError("The example is YAML, as JSON has no comments. End its name in .yaml.");
  checkExtension(path, "YAML");
  checkOutput(path);
  if (existsSync(path) && !flags.force) throw new InputError(`${path} exists. Choose another name, or pass --force.`);
  await writeAtomically(path, (write) => write(`${schemaComment(path)}\n${EXAMPLE}\n`));
  note(`Wrote ${path}. Next: fullgrid price ${path}`);
  return ExitCode.done;
}
