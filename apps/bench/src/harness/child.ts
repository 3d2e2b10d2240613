import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export interface ChildRun {
  /** Wall time of the whole process. */
  readonly seconds: number;
  /** Peak resident memory; `null` if the child was killed. */
  readonly peakMegabytes: number | null;
  readonly exitCode: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ChildOptions {
  readonly input?: string;
  /** A file descriptor that takes the child's output, where that is too large to keep. */
  readonly stdout?: number;
  readonly timeoutSeconds?: number;
}

// On Linux a child's maxRSS starts from its parent's, so the high-water mark in /proc is the true figure.
const REPORT_PEAK = `
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  writeSync(3, String(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS));
});`;

/** Runs `node` with the given arguments, and measures the whole process. */
export function measureNode(args: readonly string[], options: ChildOptions = {}): ChildRun {
  const hook = `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`;
  const start = performance.now();
  const child = spawnSync(process.execPath, ["--import", hook, ...args], {
    input: options.input,
    stdio: ["pipe", options.stdout ?? "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: options.timeoutSeconds && 1000 * options.timeoutSeconds,
  });
  const seconds = (performance.now() - start) / 1000;
  if (child.error && child.signal === null) throw child.error;
  const kilobytes = child.output[3];
  return {
    seconds,
    peakMegabytes: kilobytes ? Number(kilobytes) / 1024 : null,
    exitCode: child.status,
    stdout: child.stdout ?? "",
    stderr: child.stderr,
  };
}

/** Runs a TypeScript file under this process's loader, whose own memory counts in the peak. */
export function measureScript(script: URL, args: readonly string[] = [], options: ChildOptions = {}): ChildRun {
  return measureNode([...process.execArgv, fileURLToPath(script), ...args], options);
}
