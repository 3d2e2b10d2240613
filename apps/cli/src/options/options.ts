import { ENGINE_NAMES } from "@fullgrid/bs-pricing";
import { Option } from "commander";
import { countUpTo, keyword, listOf, positiveNumber } from "./parsers";

export function option<T>(flags: string, description: string, parse?: (text: string, earlier?: T) => T): Option {
  const plain = new Option(flags, description);
  return parse ? plain.argParser(parse) : plain;
}

export function jsonOption(): Option {
  return option("--json", "print one JSON value");
}

function encodingOption(): Option {
  return option("--encoding <name>", "code page of input that is not Unicode, such as windows-1250");
}

export function marketOptions(): Option[] {
  return [
    jsonOption(),
    option("--repair-correlation", "replace an invalid correlation matrix by the nearest valid one"),
    encodingOption(),
  ];
}

const METHODS = ["auto", ...ENGINE_NAMES];

export function specOptions(): Option[] {
  const count = countUpTo(Infinity);
  const overrides = [
    option("--method <name>", METHODS.join(", "), keyword(Object.fromEntries(METHODS.map((name) => [name, name])))),
    option("--tolerance <share>", "largest error, relative to the price, such as 1e-4", positiveNumber),
    option("--budget <seconds>", "time after which a solve returns its best result", positiveNumber),
    option("--bits <n>", "fix the grid at 2^n points per asset", count),
    option("--time-steps <n>", "fix the number of time steps", count),
    option("--max-rank <n>", "cap the tensor-train rank", count),
  ];
  return [
    ...marketOptions(),
    ...overrides.map((override) => override.helpGroup("Overrides of the spec's solver section:")),
  ];
}

const CSV_GROUP = "For a CSV file whose form is not detected:";

export function csvOptions(): Option[] {
  const delimiters = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " " };
  return [
    option("--delimiter <name>", "comma, semicolon, tab, pipe or space", keyword(delimiters)),
    option("--decimal <name>", "the decimal mark: point or comma", keyword({ point: ".", comma: "," })),
  ].map((setting) => setting.helpGroup(CSV_GROUP));
}

export function scenarioOptions(): Option[] {
  const columns = option("--columns <list>", "each asset's column, by header or by number from 1", listOf(String));
  return [...csvOptions(), ...[columns, encodingOption()].map((each) => each.helpGroup(CSV_GROUP))];
}
