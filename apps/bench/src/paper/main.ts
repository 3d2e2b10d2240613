// Reruns the paper's experiments. `--only a,b` runs just those sections.
import { parseArgs } from "node:util";
import { publish } from "../harness";
import { boundaries } from "./boundaries";
import { cost } from "./cost";
import { crossover } from "./crossover";
import { oneAsset } from "./one-asset";
import { ranks } from "./ranks";
import { repricing } from "./repricing";
import type { Section } from "./section";
import { tables, twelve } from "./tables";
import { worstOf } from "./worst-of";

const ALL: Record<string, Section> = {
  "one-asset": oneAsset,
  ...tables,
  repricing,
  ranks,
  "worst-of": worstOf,
  faces: boundaries,
  cost,
  crossover,
};
/** `twelve` prints the finest rows of the four tables, so it runs only when named. */
const SECTIONS: Record<string, Section> = { ...ALL, twelve };

const { values: flags } = parseArgs({ options: { quick: { type: "boolean" }, only: { type: "string" } } });
const names = flags.only?.split(",") ?? Object.keys(ALL);
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`There is no section "${unknown}". Choose from ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}

for (const name of names) {
  console.error(`paper: ${name}`);
  publish({ suite: `paper-${name}`, page: "docs/paper.md", ...(await SECTIONS[name]()) });
}
