import { spawnSync } from "node:child_process";

/** Debian installs its packages for the system's Python, which need not be the first on the path. */
const CANDIDATES = ["python3", "/usr/bin/python3"];

/** A Python that can import the module: `$PYTHON` if that is set. */
export function findPython(module: string): string | undefined {
  return (process.env.PYTHON ? [process.env.PYTHON] : CANDIDATES).find(
    (python) => spawnSync(python, ["-c", `import ${module}`]).status === 0,
  );
}
