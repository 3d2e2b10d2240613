import { formatError, formatMegabytes, formatRatio, formatSeconds, type Table } from "../harness";
import type { Peer } from "./ladder";
import type { Race, Side } from "./races";

const INSTALL = "sudo apt-get install quantlib-python";

const NAMES: Record<Peer, string> = {
  "quantlib-regression": "QuantLib `MCAmericanBasketEngine`",
  "longstaff-schwartz": "our `longstaffSchwartz`",
  "quantlib-grid": "QuantLib `Fd2dBlackScholesVanillaEngine`",
  "quantlib-sobol": "QuantLib Sobol",
};

function ratioOf({ ours, theirs }: Race): string {
  if (!theirs) return "–";
  const ratio = formatRatio(theirs.seconds / ours.seconds);
  if (theirs.reached) return ratio;
  const { projectedSeconds } = theirs;
  return `over ${ratio}${projectedSeconds ? ` (projected ${formatRatio(projectedSeconds / ours.seconds)})` : ""}`;
}

export function speedTable(races: readonly Race[]): Table {
  return {
    columns: ["Work", "Tolerance", "Peer", "Fullgrid", "Peer's time", "Ratio", "Target"],
    rows: races.map((race) => [
      race.work,
      formatError(race.tolerance),
      NAMES[race.peer],
      `${formatSeconds(race.ours.seconds)}${race.ours.converged ? "" : ", not converged"}`,
      race.theirs ? `${formatSeconds(race.theirs.seconds)}${race.theirs.reached ? "" : ", not reached"}` : "skipped",
      ratioOf(race),
      race.target ? formatRatio(race.target) : "–",
    ]),
    note: races.some(({ theirs }) => !theirs)
      ? `QuantLib is not installed. Install it with \`${INSTALL}\`.`
      : undefined,
  };
}

export function detailTable(races: readonly Race[]): Table {
  const cells = (side: Side): string[] => [formatError(side.error), formatMegabytes(side.peakMegabytes)];
  const settingsOf = ({ settings }: Side): string =>
    Object.entries(settings)
      .map(([name, value]) => `${value.toLocaleString("en-US")} ${name}`)
      .join(", ");
  return {
    columns: ["Work", "Our error", "Our memory", "Peer", "Its error", "Its memory", "Its settings"],
    rows: races.map(({ work, peer, ours, theirs }) => [
      work,
      ...cells(ours),
      NAMES[peer],
      ...(theirs ? [...cells(theirs), settingsOf(theirs)] : ["–", "–", "–"]),
    ]),
  };
}
