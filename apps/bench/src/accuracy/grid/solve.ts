import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildPricer } from "../../note-pricer/build";
import { list, record } from "../../note-pricer/encode-job";
import type { Axis } from "./axis";
import type { GridDate } from "./dates";
import { isRidged, SHAPES, type Problem } from "./problem";

let program: string | undefined;

/** The price on one grid, without the right to exercise today. */
export function solve(problem: Problem, axes: readonly Axis[], dates: readonly GridDate[]): number {
  program ??= buildPricer(undefined, fileURLToPath(new URL("native", import.meta.url)));
  const child = spawnSync(program, { input: encodeJob(problem, axes, dates), encoding: "utf8" });
  if (child.status !== 0) throw new Error(`The grid pricer failed: ${child.stderr || (child.error ?? child.signal)}`);
  return Number(child.stdout);
}

/** The text that native/job.hpp reads. */
function encodeJob(problem: Problem, axes: readonly Axis[], dates: readonly GridDate[]): string {
  const { rate, assets, shape, sign, strike, cap = 0, notional, rights, note } = problem;
  const order = [...axes.keys()].sort((a, b) => Number(axes[b].even) - Number(axes[a].even));
  return record(
    list(order.map((k) => record(axes[k].even, axes[k].growth, list(axes[k].nodes)))),
    list(
      assets.map(({ logSpot, drift, weight, loadings }) =>
        record(logSpot, drift, weight, list(order.map((k) => loadings[k]))),
      ),
    ),
    record(SHAPES.indexOf(shape), sign, strike, cap, notional),
    record(rights.exercise === "american", isRidged(problem), rights.barriers?.[0].knock === "in", rights.rebate ?? 0),
    record(note?.autocallLevel ?? 0, note?.couponLevel ?? 0, note?.coupon ?? 0, note?.memory ?? false),
    list(
      dates.map(({ time, exercisable, barriers }) => {
        const tests = barriers.map(({ asset, direction, level }) =>
          record(asset, direction === "down" ? 1 : -1, Math.log(level)),
        );
        return record(time, Math.exp(-rate * time), exercisable, list(tests));
      }),
    ),
  );
}
