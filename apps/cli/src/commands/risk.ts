import { type RiskReport, riskReport, type ValidSpec } from "@fullgrid/bs-pricing";
import type { ExitCode } from "../exit-code";
import { exitCodeOf } from "../exit-code";
import { readSpec } from "../formats/documents/spec";
import { print, printJson, warn } from "../io/terminal";
import type { SpecFlags } from "../options/flags";
import { bucketTables } from "../print/buckets";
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
    ...bucketTables(spec.market, report),
    `Vega, rho and correlation risk are per unit: divide by 100 for one point.${accuracy}`,
  ];
}

export async function run(path: string, flags: SpecFlags & { readonly buckets?: boolean }): Promise<ExitCode> {
  const { spec, solveWith } = await readSpec(path, flags);
  const report = solveWith((given, options) => riskReport(given, { ...options, buckets: flags.buckets }));
  if (flags.json) printJson(report);
  else print(...tables(spec, report));
  warn(...report.warnings);
  return exitCodeOf(report);
}
