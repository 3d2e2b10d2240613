#!/usr/bin/env node
// Starts the command's bundle from V8's compiled form of it, which the build leaves beside it. Parsing and compiling
// would otherwise take longer than a simple price does.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

/** The bundle's file name. The build fills it in, with a hash of the contents, so that no cache can be stale. */
declare const BUNDLE: string;

const filename = fileURLToPath(new URL(BUNDLE, import.meta.url));

/** Another version of Node finds no cache, and compiles as usual. */
export const cachePath = `${filename}.${process.version}-${process.arch}.cache`;

export const script = new Script(`(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`, {
  filename,
  cachedData: existsSync(cachePath) ? readFileSync(cachePath) : undefined,
});

script.runInThisContext()(createRequire(filename), filename);
