import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { findPython } from "../harness";
import type { KernelCase } from "./cases";

export interface NumPy {
  /** Its version and its BLAS. */
  readonly description: string;
  /** The mean seconds of so many calls. */
  time(kernelCase: KernelCase, calls: number): Promise<number>;
  close(): void;
}

/** One Python process that answers in turns with us, or `undefined` if NumPy is not installed. */
export async function startNumPy(): Promise<NumPy | undefined> {
  const python = findPython("numpy");
  if (!python) return undefined;
  const script = fileURLToPath(new URL("numpy_kernels.py", import.meta.url));
  const child = spawn(python, [script], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answer = async (): Promise<string> => {
    const line = await lines.next();
    if (line.done) throw new Error("NumPy ended without an answer.");
    return line.value;
  };
  return {
    description: await answer(),
    async time(kernelCase, calls) {
      child.stdin.write(`${JSON.stringify({ ...kernelCase, calls })}\n`);
      return Number(await answer());
    },
    close: () => child.stdin.end(),
  };
}
