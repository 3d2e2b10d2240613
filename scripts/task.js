// `node scripts/task.js <task> [arguments]`: a task of turbo.json, after an install if need be.
import { ensureInstalled, turbo } from "./workspace.js";

const [task, ...rest] = process.argv.slice(2);
const passed = rest[0] === "--" ? rest.slice(1) : rest;

ensureInstalled();
turbo(passed.length > 0 ? [task, "--", ...passed] : [task]);
