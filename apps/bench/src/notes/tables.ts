import { formatError, formatMegabytes, formatRatio, formatSeconds, type Table } from "../harness";
import type { Comparison } from "./compare";

const MEMORY_TARGET_MEGABYTES = 1024;

/** A quick answer counts only if it is also right. */
export function verdictOf({ ours, peer, target, checks }: Comparison): string {
  if (!ours.converged) return "no: not converged";
  const missed = checks.find(({ ourError, accuracy }) => !(ourError <= accuracy));
  if (missed) return `no: inaccurate ${missed.name}`;
  return peer.seconds >= target * ours.seconds ? "yes" : "no";
}

export function speedTable(comparisons: readonly Comparison[]): Table {
  const speeds = comparisons.map((comparison) => {
    const { work, assets, ours, peer, target } = comparison;
    const times = [ours.seconds, peer.seconds].map(formatSeconds);
    return [work, assets, ...times, ...[peer.seconds / ours.seconds, target].map(formatRatio), verdictOf(comparison)];
  });
  const memories = [...new Set(comparisons.map(({ assets }) => assets))].map((assets) => {
    const runs = comparisons.filter((each) => each.assets === assets);
    const peak = Math.max(...runs.map(({ ours }) => ours.peakMegabytes ?? Infinity));
    const target = `under ${formatMegabytes(MEMORY_TARGET_MEGABYTES)}`;
    return [
      "Peak memory",
      assets,
      formatMegabytes(peak),
      "–",
      "–",
      target,
      peak < MEMORY_TARGET_MEGABYTES ? "yes" : "no",
    ];
  });
  return {
    columns: ["Work", "Assets", "Fullgrid", "Peer", "Speed-up", "Target", "Holds"],
    rows: [...speeds, ...memories],
  };
}

export function detailTable(comparisons: readonly Comparison[]): Table {
  return {
    columns: ["Work", "Assets", "Figure", "Our error", "Peer's error", "Reference's uncertainty", "Peer's settings"],
    rows: comparisons.flatMap(({ work, assets, peer, checks }) =>
      checks.map(({ name, ourError, peerError, uncertainty }, k) => {
        const errors = [ourError, peerError, uncertainty].map(formatError);
        return k === 0 ? [work, assets, name, ...errors, settingsOf(peer)] : ["", "", name, ...errors, ""];
      }),
    ),
  };
}

function settingsOf({ charge: { paths, level, bump } }: Comparison["peer"]): string {
  const count = paths.toLocaleString("en-US", { maximumSignificantDigits: 2 });
  const share = bump?.toLocaleString("en-US", { style: "percent", maximumFractionDigits: 1 });
  return `${count} paths, level ${level}${share ? `, bump ${share}` : ""}`;
}
