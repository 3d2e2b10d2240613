import { Command, type Option } from "commander";
import { version } from "../package.json";
import type { ExitCode } from "./exit-code";
import { checkExtension, type OutputFormat } from "./io/extensions";
import { csvOptions, jsonOption, marketOptions, option, scenarioOptions, specOptions } from "./options/options";
import { countUpTo, keyword, listOf, positiveNumber, spot } from "./options/parsers";
import { region } from "./options/region";

type Argument = readonly [name: string, description: string];

interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  readonly argument?: Argument;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  /** What goes to `--out`, and what does with `--json` if that differs. */
  readonly writes?: readonly [format: OutputFormat, withJson?: OutputFormat];
  /** A command's modules are set up only when it is run. */
  readonly load: () => Promise<{ run: (path: string, flags: never) => Promise<ExitCode> | ExitCode }>;
}

const SPEC: Argument = ["<spec>", "a JSON or YAML file, or - for standard input"];
const SURFACE: Argument = ["<surface>", "a file saved by solve, or - for standard input"];

const COMMANDS: readonly CommandEntry[] = [
  {
    name: "price",
    summary: "Price and Greeks at the spots",
    argument: SPEC,
    options: specOptions(),
    examples: ["spec.yaml", "spec.yaml --tolerance 1e-4 --json"],
    load: () => import("./commands/price"),
  },
  {
    name: "solve",
    summary: "Solve over a region of spots, and save the surface",
    argument: SPEC,
    options: [
      option("-o, --out <file>", "where to save the surface").makeOptionMandatory(),
      option(
        "--region <from,to>",
        "the spots to cover, as multiples of today's: 0.6,1.2 or 60%,120%, or a pair per asset " +
          "(default: 80%,120%, and for a note all its levels)",
        region,
      ),
      option(
        "--keep-times <list>",
        "further times to keep for query --time, as years, dates or tenors",
        listOf(String),
      ),
      ...specOptions(),
    ],
    examples: [
      "spec.yaml --out basket.fgs",
      "spec.yaml --out basket.fgs --keep-times 1D,3M",
      "spec.yaml --out note.fgs --region 50%,130%",
      "spec.yaml --out note.fgs --region 0.5:1.3,0.9:1.1",
    ],
    writes: ["a surface"],
    load: () => import("./commands/solve"),
  },
  {
    name: "query",
    summary: "Prices from a saved surface, with no new solve",
    argument: SURFACE,
    options: [
      option("--spots <list>", "one spot per asset, with commas between them", listOf(spot)).conflicts("scenarios"),
      option("--scenarios <csv>", "a file with one column per asset, or - for standard input"),
      option("--greeks", "add deltas, gammas and theta"),
      option("--time <time>", "price at a time that solve kept, such as 1/365, 2027-03-08 or 6M"),
      option("-o, --out <file>", "write the priced scenarios to a file").conflicts("spots"),
      option("--workers <n>", "threads that price the scenarios (default: 2, if there are two cores)", countUpTo(256)),
      jsonOption(),
      ...scenarioOptions(),
    ],
    examples: ["basket.fgs --spots 10,11,12 --greeks", "basket.fgs --scenarios scenarios.csv > prices.csv"],
    writes: ["CSV", "JSON"],
    load: () => import("./commands/query"),
  },
  {
    name: "plot",
    summary: "Write a self-contained page to explore a surface",
    argument: SURFACE,
    options: [option("-o, --out <page>", "the HTML file to write").makeOptionMandatory(), jsonOption()],
    examples: ["basket.fgs --out basket.html"],
    writes: ["HTML"],
    load: () => import("./commands/plot"),
  },
  {
    name: "info",
    summary: "The spec, region, ranks, size and error of a saved surface",
    argument: SURFACE,
    options: [jsonOption()],
    examples: ["basket.fgs"],
    load: () => import("./commands/info"),
  },
  {
    name: "market",
    summary: "What a market comes to: discount factors, forwards and the fit of each smile",
    argument: ["<spec>", "a spec, a book or a market alone, or - for standard input"],
    options: [
      option("--assets <list>", "the assets to show, by name (default: the contract's, or all)", listOf(String)),
      option("-o, --out <page>", "also write an HTML page that draws them"),
      ...marketOptions(),
    ],
    examples: ["spec.yaml", "market.yaml --assets ACME,BOLT --out market.html"],
    writes: ["HTML"],
    load: () => import("./commands/market"),
  },
  {
    name: "verify",
    summary: "The price beside an independent reference, with a verdict",
    argument: SPEC,
    options: [
      option("--points <n>", "also check this many points of the region", countUpTo(10_000)),
      option("--effort <factor>", "multiply the work that the reference may do", positiveNumber),
      ...specOptions(),
    ],
    examples: ["spec.yaml", "spec.yaml --points 10"],
    load: () => import("./commands/verify"),
  },
  {
    name: "risk",
    summary: "Price and Greeks, with vega, rho and correlation risk",
    argument: SPEC,
    options: [option("--buckets", "add vega by asset and expiry, and rho by pillar"), ...specOptions()],
    examples: ["spec.yaml", "spec.yaml --buckets"],
    load: () => import("./commands/risk"),
  },
  {
    name: "calibrate",
    summary: "Fit an implied correlation, or the vols, to quotes",
    argument: SPEC,
    options: [
      option("--quotes <csv>", "one price per row, and any of strike, maturity, type and spots").makeOptionMandatory(),
      option(
        "--fit <what>",
        "correlation or vols",
        keyword({ correlation: "correlation", vols: "vols" }),
      ).makeOptionMandatory(),
      ...specOptions(),
      ...csvOptions(),
    ],
    examples: ["spec.yaml --quotes quotes.csv --fit correlation"],
    load: () => import("./commands/calibrate"),
  },
  {
    name: "book",
    summary: "Price many contracts, in parallel",
    argument: ["<book>", "JSON Lines, or a JSON or YAML list, or - for standard input"],
    options: [
      option("-o, --out <csv>", "where the rows go as they finish, or - for standard output").makeOptionMandatory(),
      option("--resume", "keep the rows of --out that still hold, and price the rest"),
      option("--market <file>", "the market for contracts that have none of their own"),
      option("--greeks", "add deltas, gammas and theta"),
      option("--workers <n>", "contracts to price at once (default: one per core)", countUpTo(256)),
      ...specOptions(),
    ],
    examples: ["book.jsonl --out prices.csv", "book.jsonl --out prices.csv --resume"],
    writes: ["CSV"],
    load: () => import("./commands/book"),
  },
  {
    name: "init",
    summary: "Write a commented example of a spec",
    argument: ["[file]", "the YAML file to write (default: standard output)"],
    options: [option("--force", "replace the file if it exists")],
    examples: ["spec.yaml"],
    load: () => import("./commands/init"),
  },
  {
    name: "schema",
    summary: "Print the JSON Schema of a spec, for editors",
    options: [jsonOption().hideHelp()],
    examples: ["> spec.schema.json"],
    load: () => import("./commands/schema"),
  },
];

const EPILOGUE = `
To begin:
  fullgrid init spec.yaml
  fullgrid price spec.yaml

Exit codes:
  0  done
  1  a failed verify, or an internal error
  2  bad input
  3  the tolerance was not reached; the best result is still printed`;

function checkOutputName({ writes }: CommandEntry, { out, json }: { out?: string; json?: boolean }): void {
  if (!writes || out === undefined) return;
  const [format, withJson] = writes;
  checkExtension(out, (json && withJson) || format, withJson && { json: "pass --json", csv: "leave out --json" });
}

function addCommand(program: Command, entry: CommandEntry): void {
  const { name, summary, argument, options, examples, load } = entry;
  const command = program.command(name).description(summary);
  if (argument) command.argument(...argument);
  for (const each of options) command.addOption(each);
  command.addHelpText("after", `\nExamples:${examples.map((words) => `\n  fullgrid ${name} ${words}`).join("")}`);
  command.showHelpAfterError(`See: fullgrid ${name} --help`);
  command.action(async () => {
    checkOutputName(entry, command.opts());
    const { run } = await load();
    process.exitCode = await run(command.args[0] ?? "-", command.opts() as never);
  });
}

export function createProgram(): Command {
  const program = new Command("fullgrid")
    .description("Prices multi-asset options on the full grid, in tensor-train form.")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [command]", "Show a command's options and examples")
    .configureHelp({ subcommandTerm: (command) => `${command.name()} ${command.usage().replace(/\[options\] ?/, "")}` })
    .addHelpText("after", EPILOGUE)
    .showHelpAfterError("See: fullgrid --help")
    .exitOverride();
  for (const entry of COMMANDS) addCommand(program, entry);
  return program;
}
