// Writes a report of every entry point's public API to packages/*/api, from the built types. With --check it writes
// nothing, prints the differences and fails if there are any.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { root } from "./workspace.js";

const check = process.argv.includes("--check");
const scratch = mkdtempSync(join(tmpdir(), "fullgrid-api-"));

const entries = readdirSync(join(root, "packages")).flatMap((name) => {
  const folder = join(root, "packages", name);
  const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const types = Object.values(exports).flatMap((entry) => entry.import?.types ?? []);
  return types.map((path) => ({ folder, types: join(folder, path) }));
});

const compilerOptions = { target: "ES2022", module: "ESNext", moduleResolution: "Bundler", strict: true, types: [] };

function configure({ folder, types }) {
  const silent = { default: { logLevel: "none" } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(folder, "package.json"),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: types,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [types] }, skipLibCheck: true },
      apiReport: {
        enabled: true,
        reportFileName: basename(types, ".d.ts"),
        reportFolder: join(folder, "api"),
        reportTempFolder: scratch,
        // A type that is reachable but not exported is part of the promise too.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

const configs = entries.map(configure);
const compilerState = CompilerState.create(configs[0], { additionalEntryPoints: entries.map(({ types }) => types) });
const failed = configs.filter((config) => {
  if (!check) mkdirSync(config.reportFolder, { recursive: true });
  const messageCallback = (message) => void (message.handled = message.logLevel === "info");
  const options = { compilerState, localBuild: !check, printApiReportDiff: check, messageCallback };
  return !Extractor.invoke(config, options).succeeded;
});
rmSync(scratch, { recursive: true });

if (failed.length > 0) {
  if (check) console.error("A public API differs from its report. If that is meant, run `npm run api` and commit.");
  process.exitCode = 1;
}
