// Compiles the AssemblyScript kernels and inlines the binary in a module, so that no bundler has a file to find.
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));
const target = `${root}src/linalg/binary.generated.ts`;
const flags = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--use", "abort="];
// Warning 112 is about vectors that cross into JavaScript. It also fires on those that only pass between our files.
flags.push("--disableWarning", "112");
// Growing the memory detaches a buffer, after which V8 runs all typed arrays slower. Untouched pages cost nothing.
flags.push("--initialMemory", "768");

let binary;
const { error } = await asc.main(["assembly/index.ts", "--baseDir", root, "--outFile", "kernels.wasm", ...flags], {
  stderr: process.stderr,
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) throw error;

const base64 = Buffer.from(binary).toString("base64");
// Renamed into place, so that a watcher never reads half a file.
writeFileSync(`${target}.tmp`, `// Written by scripts/generate.js.\nexport const BINARY: string = "${base64}";\n`);
renameSync(`${target}.tmp`, target);
