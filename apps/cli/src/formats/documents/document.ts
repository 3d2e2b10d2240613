import { InputError } from "@fullgrid/bs-pricing";
import { dirname } from "node:path";
import { collect } from "../../io/iterables";
import { about, nameOf } from "../../io/source";
import type { EncodingFlag } from "../../options/flags";
import { FENCE, readText } from "../text/read";
import { parseJson } from "./json";
import { SPEC_BYTES } from "./limits";

export type Fields = Readonly<Record<string, unknown>>;

export function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Takes one field out of an object, however its key is cased or joined: `timeSteps`, `time_steps`, `TIME-STEPS`. */
export function takeField(fields: Fields, name: string): [value: unknown, others: Fields] {
  const key = Object.keys(fields).find((each) => each.replace(/[\s_-]/g, "").toLowerCase() === name.toLowerCase());
  if (key === undefined) return [undefined, fields];
  const { [key]: value, ...others } = fields;
  return [value, others];
}

function keyOf(fields: Fields, name: string): string {
  return Object.keys(fields).find((key) => key.trim().toLowerCase() === name) ?? name;
}

/** One field, in any letter case, as the library finds it. A null counts as absent. `name` is in lower case. */
export function fieldOf(fields: Fields, name: string): unknown {
  return fields[keyOf(fields, name)] ?? undefined;
}

export function withField(fields: Fields, name: string, value: unknown): Fields {
  return { ...fields, [keyOf(fields, name)]: value };
}

/** The folder from which a document's paths count. For standard input it is the working folder. */
export function folderOf(path: string): string {
  return /^(-$|\/dev\/(stdin|fd\/))/.test(path) ? "." : dirname(path);
}

/** Blanks the lines, so that the others keep their numbers. */
function withoutFences(text: string): string {
  return text.replace(/^```.*/gm, (line) => (FENCE.test(line) ? "" : line));
}

/** JSON if the text opens as JSON does, whatever the file is called, and otherwise YAML. */
export async function parseDocument(pasted: string, path: string): Promise<unknown> {
  const text = withoutFences(pasted);
  if (text.trim() === "") throw new InputError(`${nameOf(path)} is empty. Run "fullgrid init" for an example.`);
  if (/^\s*([{[]|\/[/*])/.test(text)) {
    try {
      return about(path, () => parseJson(text));
    } catch (error) {
      // YAML may open with a bracket too, but then it seldom quotes its first key.
      if (/\.json[cl]?$/i.test(path) || /^[\s{[]*["/]/.test(text)) throw error;
    }
  }
  const { parseYaml } = await import("./yaml");
  return about(path, () => parseYaml(text));
}

export async function readDocument(path: string, flags: EncodingFlag): Promise<unknown> {
  const pieces = await collect(readText(path, flags, SPEC_BYTES));
  return parseDocument(pieces.join(""), path);
}
