import { calibrate, type Calibration } from "@fullgrid/bs-pricing";
import type { ExitCode } from "../../exit-code";
import { exitCodeOf } from "../../exit-code";
import { readSpec } from "../../formats/documents/spec";
import { print, printJson, warn } from "../../io/terminal";
import type { CsvFlags, SpecFlags } from "../../options/flags";
import { count, formatError, formatLike, formatSeconds } from "../../print/numbers";
import { facts, numberColumn, table, textColumn } from "../../print/table";
import { readQuotes } from "./quotes";

interface Flags extends SpecFlags, CsvFlags {
  readonly quotes: string;
  readonly fit: Calibration["fit"];
}

function tables({ parameters, quotes, rmsResidual, converged, solves, seconds }: Calibration): string[] {
  const format = formatLike(
    quotes.map(({ price }) => price),
    6,
  );
  return [
    table([
      textColumn(
        "Parameter",
        parameters.map(({ name }) => name),
      ),
      numberColumn(
        "Fit",
        parameters.map(({ value }) => value),
      ),
      {
        title: "±",
        cells: parameters.map(({ uncertainty }) => (uncertainty === null ? "" : formatError(uncertainty))),
      },
      textColumn(
        "",
        parameters.map(({ determined }) => (determined ? "" : "not determined")),
      ),
    ]),
    table([
      textColumn(
        "Quote",
        quotes.map(({ label }) => label),
      ),
      { title: "Price", cells: quotes.map(({ price }) => format(price)) },
      { title: "Model", cells: quotes.map(({ model }) => format(model)) },
      { title: "Residual", cells: quotes.map(({ residual }) => format(residual)) },
      textColumn(
        "",
        quotes.map(({ attainable }) => (attainable ? "" : "unattainable")),
      ),
    ]),
    facts([
      ["RMS residual", formatError(rmsResidual) + (converged ? "" : "  NOT CONVERGED")],
      ["Work", `${count(solves, "solve")}, ${formatSeconds(seconds)}`],
    ]),
  ];
}

export async function run(path: string, flags: Flags): Promise<ExitCode> {
  const { spec, solveWith } = await readSpec(path, flags);
  const quotes = await readQuotes(flags.quotes, spec, flags);
  const result = solveWith((input, options) => calibrate(input, quotes, { ...options, fit: flags.fit }));
  if (flags.json) printJson(result);
  else print(...tables(result));
  warn(...result.warnings);
  return exitCodeOf(result);
}
