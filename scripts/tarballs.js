// `npm run tarballs [folder]`: builds and packs every public package, for `npm install <tarball>`.
import { join, resolve } from "node:path";
import { ensureInstalled, node, root, turbo } from "./workspace.js";

const folder = process.argv.slice(2).find((argument) => argument !== "--");
const destination = folder ? resolve(process.env.INIT_CWD ?? ".", folder) : join(root, "tarballs");

ensureInstalled();
turbo(["build"]);
// Unlike npm, pnpm turns each `workspace:` range into a version.
const packages = ["--filter", "./packages/*", "--filter", "@fullgrid/cli"];
const pack = [...packages, "pack", "--pack-destination", destination];
node("node_modules/pnpm/bin/pnpm.cjs", pack, ["ignore", "ignore", "inherit"]);
console.log(`The tarballs are in ${destination}.`);
