// V8 guards each WebAssembly memory with 10 GB of address space, unless Node is started with a flag that makes it check
// bounds in the code instead. That is a little slower, so only a process whose address space is limited gets the flag.
import { spawn, type StdioOptions } from "node:child_process";
import { existsSync } from "node:fs";
import { ExitCode } from "./exit-code";
import { endBySignal, onStopSignal } from "./io/signals";
import { shareAddressSpace } from "./workers/share";

const FLAG = "--disable-wasm-trap-handler";

/** Tells the new process that it ends with the one that started it. */
const RELAUNCHED = "FULLGRID_RELAUNCHED";

/** Node has the flag from 20.15. Without it, the kernels say what is wrong. */
function canRelaunch(): boolean {
  const given = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
  return process.allowedNodeEnvironmentFlags.has(FLAG) && !given.includes(FLAG);
}

/** The standard streams, and any that a shell opened for an argument such as `<(command)`. */
function streamsFor(args: readonly string[]): StdioOptions {
  const named = args.flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(word)?.[1] ?? []).map(Number);
  const passed = [0, 1, 2, ...named.filter((fd) => existsSync(`/dev/fd/${fd}`))];
  const length = Math.max(...passed) + 1;
  return [...Array.from({ length }, (_, fd) => (passed.includes(fd) ? fd : "ignore")), "ipc"];
}

/** Runs the command in a new process that has the flag, and ends as that one does. */
function relaunch(script: string): void {
  const args = process.argv.slice(2);
  const child = spawn(process.execPath, [...process.execArgv, FLAG, script, ...args], {
    stdio: streamsFor(args),
    env: { ...process.env, [RELAUNCHED]: "1" },
  });
  const release = onStopSignal((signal) => child.kill(signal));
  child.on("error", (error) => {
    console.error(`error: Cannot restart Node (${error.message}). Set NODE_OPTIONS=${FLAG}.`);
    process.exit(ExitCode.failed);
  });
  child.on("exit", (code, signal) => {
    release();
    if (signal) endBySignal(signal);
    process.exit(code);
  });
}

/** A kill cannot be passed on, and a book that ran on would write to the file that `--resume` is mending. */
function endWithLauncher(): void {
  if (!process.env[RELAUNCHED]) return;
  process.once("disconnect", () => process.kill(process.pid, "SIGTERM"));
  process.channel?.unref();
}

/** Calls `start` in a process that can work within the limit: this one, or a new one that runs `script`. */
export function startWithin(limit: number, script: string, start: () => void): void {
  if (canRelaunch()) return relaunch(script);
  endWithLauncher();
  shareAddressSpace(limit, 0);
  start();
}
