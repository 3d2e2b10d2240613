import { once } from "node:events";

const ERASE_LINE = "\r\x1b[K";
let statusShown = false;

/** Text from a file must not be able to send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (control) => (control === "\t" ? " " : "\uFFFD"));
}

export function canShowStatus(): boolean {
  return process.stderr.isTTY && process.env.TERM !== "dumb";
}

/** Shows a line that the next output replaces. */
export function showStatus(line: string): void {
  process.stderr.write(ERASE_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
  statusShown = true;
}

export function clearStatus(): void {
  if (statusShown) process.stderr.write(ERASE_LINE);
  statusShown = false;
}

/** Prints blocks of results, with a blank line between them. */
export function print(...blocks: readonly string[]): void {
  clearStatus();
  process.stdout.write(`${printable(blocks.filter((block) => block !== "").join("\n\n"))}\n`);
}

export function printJson(value: unknown): void {
  clearStatus();
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Writes to standard output no faster than it is read. */
export async function stream(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function note(message: string): void {
  clearStatus();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(...warnings: readonly string[]): void {
  for (const warning of warnings) note(`warning: ${warning}`);
}
