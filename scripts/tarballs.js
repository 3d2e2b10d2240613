// `npm run tarballs [folder]`: builds and packs every public package, for `npm install <tarball>`.
import { join, resolve } from "node:path";
import { ensureInstalled, root, run, turbo } from "./workspace.js";

const folder = process.argv.slice(2).find((argument) => argument !== "--");
const destination = folder ? resolve(process.env.INIT_CWD ?? ".", folder) : join(root, "tarballs");

ensureInstalled();
turbo(["build"]);
// Unlike npm, pnpm turns each `workspace:` range into a version.
const packages = ["--filter", "./packages/*", "--filter", "@fullgrid/cli"];
run("pnpm", [...packages, "pack", "--pack-destination", destination], ["ignore", "ignore", "inherit"]);
console.log(`The tarballs are in ${destination}.`);
