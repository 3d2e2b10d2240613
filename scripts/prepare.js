// npm runs this when it installs the repository from git, and then packs the command that it leaves.
import { ensureCommand } from "./workspace.js";

// pnpm runs it too, after every install, including the one that we start ourselves.
const underNpm = process.env.npm_config_user_agent?.startsWith("npm/");
if (underNpm && !process.env.FULLGRID_BOOTSTRAP) ensureCommand();
