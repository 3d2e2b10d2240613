import type { OptionTerms } from "@fullgrid/references";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { findPython, formatSeconds, measureScript, median, quick } from "../harness";

export interface Work {
  readonly market: {
    readonly spots: readonly number[];
    readonly vols: readonly number[];
    readonly rate: number;
    readonly correlation: readonly (readonly number[])[];
  };
  readonly contract: OptionTerms;
  /** The spots at which to price. Absent for today's alone. */
  readonly scenarios?: readonly (readonly number[])[];
}

export type Pricer = "fullgrid" | "longstaff-schwartz" | "quantlib-regression" | "quantlib-grid" | "quantlib-sobol";
export type Settings = Readonly<Record<string, number>>;

/** One pricer on one piece of work, in a process of its own. */
export interface RunRequest extends Work {
  readonly pricer: Pricer;
  readonly settings: Settings;
  readonly runs: number;
  /** No further run starts after this many seconds. */
  readonly timeLimit: number;
}

export interface Result {
  readonly prices: readonly number[];
  readonly standardError?: number;
  readonly converged?: boolean;
  readonly gamma?: readonly (readonly number[])[];
  /** The median of the runs, start-up left out. */
  readonly seconds: number;
  readonly peakMegabytes: number | null;
  readonly settings: Settings;
}

type Printed = Omit<Result, "seconds" | "settings"> & { readonly seconds: number[] };

export const quantlibPython = findPython("QuantLib");

export function runPricer(pricer: Pricer, work: Work, settings: Settings, runs = quick ? 1 : 5): Result {
  const request: RunRequest = { ...work, pricer, settings, runs, timeLimit: 3 };
  const input = JSON.stringify(request);
  const child = pricer.startsWith("quantlib")
    ? spawnSync(quantlibPython ?? "python3", [fileURLToPath(new URL("quantlib.py", import.meta.url))], {
        input,
        encoding: "utf8",
      })
    : measureScript(new URL("pricer.ts", import.meta.url), [], { input });
  if (!child.stdout) throw new Error(`${pricer} failed:\n${child.stderr}`);
  const printed = JSON.parse(child.stdout) as Printed;
  const peakMegabytes = "peakMegabytes" in child ? child.peakMegabytes : printed.peakMegabytes;
  const seconds = median(printed.seconds);
  console.error(`${pricer} ${JSON.stringify(settings)}: ${printed.prices[0]} in ${formatSeconds(seconds)}`);
  return { ...printed, seconds, peakMegabytes, settings };
}
