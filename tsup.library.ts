import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig, type Options } from "tsup";
import { LICENCES, licencesOf } from "./scripts/licences.js";

/** Puts the licences of any dependencies that the build takes in beside it. */
function shipLicences(): Pick<Options, "esbuildPlugins" | "onSuccess"> {
  let licences = "";
  return {
    esbuildPlugins: [
      {
        name: "licences",
        setup: (build) =>
          build.onEnd(({ metafile }) => void (licences = licencesOf(Object.keys(metafile?.inputs ?? {}), "."))),
      },
    ],
    onSuccess: async () => void (licences && writeFileSync(join("dist", LICENCES), licences)),
  };
}

/** The build that every library package shares: ESM and CJS, each with its types. */
export function library(entry: Record<string, string>) {
  const format: Options["format"] = ["esm", "cjs"];
  return defineConfig({ entry, format, dts: true, splitting: true, clean: true, target: "es2022", ...shipLicences() });
}
