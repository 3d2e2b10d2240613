import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { rounded } from "../accuracy/random-draws";
import { CHECKED_SCENARIOS, type Case } from "./cases";
import { LEVELS, STUDIED_BUMPS, type Study } from "./study";

interface SavedStudy {
  readonly id: string;
  /** A hash of what was studied, so that a changed note is never compared with old figures. */
  readonly key: string;
  readonly study: Study;
}

const FILE = new URL("studies.jsonl", import.meta.url);

/** More than any figure's uncertainty leaves significant. */
const SAVED_DIGITS = 7;

export function readStudy(each: Case): Study | undefined {
  return readAll().find(({ key }) => key === keyOf(each))?.study;
}

export function saveStudy(each: Case, study: Study): void {
  const saved = [...readAll().filter(({ id }) => id !== each.id), { id: each.id, key: keyOf(each), study }];
  const shorten = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isInteger(value) ? rounded(value, SAVED_DIGITS) : value;
  writeFileSync(FILE, saved.map((line) => `${JSON.stringify(line, shorten)}\n`).join(""));
}

function readAll(): SavedStudy[] {
  const lines = existsSync(FILE) ? readFileSync(FILE, "utf8").split("\n").filter(Boolean) : [];
  return lines.map((line) => JSON.parse(line) as SavedStudy);
}

function keyOf({ note, scenarios }: Case): string {
  const studied = [note, scenarios.slice(0, CHECKED_SCENARIOS), LEVELS, STUDIED_BUMPS];
  return createHash("sha256").update(JSON.stringify(studied)).digest("hex").slice(0, 12);
}
