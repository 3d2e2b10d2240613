import { expect } from "vitest";
import { fullgrid } from "../../harness";

/** The output with one space between its columns. */
export function printed(...args: string[]): string {
  const { status, stdout, stderr } = fullgrid(args);
  expect(status, stderr).toBe(0);
  return stdout.replace(/ +/g, " ");
}
