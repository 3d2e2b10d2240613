import { formatError, formatMegabytes, formatRatio, formatSeconds, type Table } from "../harness";
import type { Peer } from "./settings";
import type { Comparison, Measurement } from "./comparisons";

const INSTALL = "sudo apt-get install quantlib-python";

const NAMES: Record<Peer, string> = {
  "quantlib-regression": "QuantLib `MCAmericanBasketEngine`",
  "longstaff-schwartz": "our `longstaffSchwartz`",
  "quantlib-grid": "QuantLib `Fd2dBlackScholesVanillaEngine`",
  "quantlib-sobol": "QuantLib Sobol",
};

function ratioOf({ ours, theirs }: Comparison): string {
  if (!theirs) return "–";
  const ratio = formatRatio(theirs.seconds / ours.seconds);
  if (theirs.reached) return ratio;
  const { projectedSeconds } = theirs;
  return `over ${ratio}${projectedSeconds ? ` (projected ${formatRatio(projectedSeconds / ours.seconds)})` : ""}`;
}

export function speedTable(comparisons: readonly Comparison[]): Table {
  return {
    columns: ["Work", "Tolerance", "Peer", "Fullgrid", "Peer's time", "Ratio", "Target"],
    rows: comparisons.map((comparison) => [
      comparison.work,
      formatError(comparison.tolerance),
      NAMES[comparison.peer],
      `${formatSeconds(comparison.ours.seconds)}${comparison.ours.converged ? "" : ", not converged"}`,
      comparison.theirs
        ? `${formatSeconds(comparison.theirs.seconds)}${comparison.theirs.reached ? "" : ", not reached"}`
        : "skipped",
      ratioOf(comparison),
      comparison.target ? formatRatio(comparison.target) : "–",
    ]),
    note: comparisons.some(({ theirs }) => !theirs)
      ? `QuantLib is not installed. Install it with \`${INSTALL}\`.`
      : undefined,
  };
}

export function detailTable(comparisons: readonly Comparison[]): Table {
  const cells = ({ error, peakMegabytes }: Measurement): string[] => [
    formatError(error),
    formatMegabytes(peakMegabytes),
  ];
  const settingsOf = ({ settings }: Measurement): string =>
    Object.entries(settings)
      .map(([name, value]) => `${value.toLocaleString("en-US")} ${name}`)
      .join(", ");
  return {
    columns: ["Work", "Our error", "Our memory", "Peer", "Its error", "Its memory", "Its settings"],
    rows: comparisons.map(({ work, peer, ours, theirs }) => [
      work,
      ...cells(ours),
      NAMES[peer],
      ...(theirs ? [...cells(theirs), settingsOf(theirs)] : ["–", "–", "–"]),
    ]),
  };
}
