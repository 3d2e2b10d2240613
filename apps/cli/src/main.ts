import { InputError } from "@fullgrid/bs-pricing";
import { CommanderError } from "commander";
import { ExitCode } from "./exit-code";
import { explainFileError } from "./io/file-error";
import { note } from "./io/terminal";
import { createProgram } from "./program";

function report(error: unknown): ExitCode {
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitCode.done : ExitCode.badInput;
  if (error instanceof InputError) {
    note(`error: ${error.message}`);
    return ExitCode.badInput;
  }
  note(`internal error: ${error instanceof Error ? error.stack : String(error)}`);
  return ExitCode.failed;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has all that it wants.
  if (error.code === "EPIPE") process.exit();
  process.exit(report(explainFileError(error, "write to", "standard output")));
});
process.stderr.on("error", () => undefined);

// Work that waits on something which has died lets Node exit, and that must not look like success.
function reportStall(): void {
  process.exitCode = report(new Error("The command stopped before its work was done."));
}
process.once("beforeExit", reportStall);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = report(error);
  })
  .finally(() => process.off("beforeExit", reportStall));
