import { existsSync, readFileSync } from "node:fs";

/** A number from Linux's account of this process. Other systems have no such limit, or do not enforce it. */
function ownFigure(file: string, pattern: RegExp): number | undefined {
  const path = `/proc/self/${file}`;
  const digits = existsSync(path) ? pattern.exec(readFileSync(path, "latin1"))?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

/** The limit of `ulimit -v` in bytes, if there is one. */
export function addressSpaceLimit(): number | undefined {
  return ownFigure("limits", /^Max address space +(\d+)/m);
}

export function addressSpaceUsed(): number {
  return 1024 * (ownFigure("status", /^VmSize:\s+(\d+) kB/m) ?? 0);
}
