import { canShowStatus, showStatus } from "../io/terminal";
import { formatSeconds } from "./numbers";

export type ShowProgress = (progress: { readonly stage: string; readonly fraction?: number }) => void;

const WIDTH = 20;
const REDRAW_MILLISECONDS = 100;

/**
 * A bar on standard error, if that is a terminal. It draws when it is called and not on a timer, since a solve
 * holds the thread.
 */
export function progressBar(): ShowProgress {
  if (!canShowStatus()) return () => undefined;
  const start = performance.now();
  let drawn = -Infinity;
  return ({ stage, fraction }) => {
    const now = performance.now();
    if (now - drawn < REDRAW_MILLISECONDS) return;
    drawn = now;
    const elapsed = now - start < 1000 ? "" : `  (${formatSeconds((now - start) / 1000)})`;
    showStatus((fraction === undefined ? "" : bar(fraction)) + stage + elapsed);
  };
}

function bar(fraction: number): string {
  const share = Math.min(Math.max(fraction || 0, 0), 1);
  const cells = "█".repeat(Math.round(share * WIDTH)).padEnd(WIDTH, "░");
  return `${cells} ${String(Math.floor(share * 100)).padStart(3)}%  `;
}
