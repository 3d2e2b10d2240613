#!/usr/bin/env node
// Starts the command's bundle from V8's compiled form of it, which the build leaves beside it. Parsing and compiling
// would otherwise take longer than a simple price does.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { addressSpaceLimit } from "./io/address-space";

/** A hash of the code, which the build fills in. It is in the bundle's name, so that no cache can be stale. */
declare const BUILD_HASH: string;

const filename = fileURLToPath(new URL(`command-${BUILD_HASH}.js`, import.meta.url));

/** Another version of Node finds no cache, and compiles as usual. */
export const cachePath = `${filename}.${process.version}-${process.arch}.cache`;

export const script = new Script(`(function (require, __filename, BUILD_HASH) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
});

function start(): void {
  script.runInThisContext()(createRequire(filename), filename, BUILD_HASH);
}

const limit = addressSpaceLimit();
if (limit === undefined) start();
else void import("./relaunch").then(({ startWithin }) => startWithin(limit, fileURLToPath(import.meta.url), start));
