// `npm start -- <arguments>`: the fullgrid command, installed and built first if need be.
import { pathToFileURL } from "node:url";
import { command, ensureCommand } from "./workspace.js";

ensureCommand();

// npm moves to the root folder, but the user's paths start from where they stand.
if (process.env.npm_lifecycle_event === "start" && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// npm drops the `--` before the arguments; pnpm passes it on.
if (process.argv[2] === "--") process.argv.splice(2, 1);

// The command runs in this very process, so its exit code and signals need no relay.
await import(pathToFileURL(command).href);
