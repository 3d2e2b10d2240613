import { type RiskReport, riskReport, type ValidSpec } from "@fullgrid/bs-pricing";
import type { ExitCode } from "../exit-code";
import { exitCodeOf } from "../exit-code";
import { readSpec } from "../formats/documents/spec";
import { print, printJson, warn } from "../io/terminal";
import type { SpecFlags } from "../options/flags";
import { formatError, formatNumber } from "../print/numbers";
import { numberColumn } from "../print/table";
import { pairTable, valuation } from "../print/valuation";

function tables(spec: ValidSpec, report: RiskReport): string[] {
  const columns = [numberColumn("Vega", report.vega), numberColumn("Dividend rho", report.dividendRho)];
  const { riskError } = report;
  const accuracy =
    riskError === null ? "" : `\nTheir error is estimated at ${formatError(riskError)} of the largest of each kind.`;
  return [
    ...valuation(spec, report, { facts: [["Rho", formatNumber(report.rho)]], columns }),
    pairTable("Correlation risk", spec.market.names, report.correlationRisk),
    `Vega, rho and correlation risk are per unit: divide by 100 for one point.${accuracy}`,
  ];
}

export async function run(path: string, flags: SpecFlags): Promise<ExitCode> {
  const { spec, solveWith } = await readSpec(path, flags);
  const report = solveWith(riskReport);
  if (flags.json) printJson(report);
  else print(...tables(spec, report));
  warn(...report.warnings);
  return exitCodeOf(report);
}
