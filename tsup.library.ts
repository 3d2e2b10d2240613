import { defineConfig } from "tsup";

/** The build that every library package shares: ESM and CJS, each with its types. */
export function library(entry: Record<string, string>) {
  return defineConfig({ entry, format: ["esm", "cjs"], dts: true, splitting: true, clean: true, target: "es2022" });
}
