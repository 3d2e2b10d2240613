import { specJsonSchema } from "@fullgrid/bs-pricing";
import { ExitCode } from "../exit-code";
import { printJson } from "../io/terminal";

export function run(): ExitCode {
  printJson(specJsonSchema());
  return ExitCode.done;
}
