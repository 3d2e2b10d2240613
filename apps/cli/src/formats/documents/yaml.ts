import { InputError } from "@fullgrid/bs-pricing";
import { Composer, type CST, type Document, isScalar, Lexer, LineCounter, Parser, visit } from "yaml";
import { NESTING, TOO_DEEP } from "./limits";

/** Values, once every alias is written out. It stops a small file from standing for an enormous one. */
const EXPANDED_VALUES = 20_000_000;
/** Uses of one anchor. A book may share a market among all its contracts in this way. */
const ALIAS_COUNT = 100_000;

const MENDS: Readonly<Record<string, string>> = {
  DUPLICATE_KEY: "this key is given twice. Remove one.",
  TAB_AS_INDENT: "YAML cannot be indented with tabs. Use spaces.",
};

type Refuse = (offset: number, fault: string) => never;

/** Tokens, with the depth checked as they come, before anything recurses into them. */
function* tokensOf(text: string, lines: LineCounter, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > NESTING + 2) refuse(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

/** Keeps an id or a name such as 007 or 1.10 as it was typed, where YAML would read a number. */
function keepLabelsAsText(document: Document): void {
  visit(document, {
    Pair(_key, { key, value }) {
      if (!isScalar(key) || !/^(id|names?|assets|column)$/i.test(String(key.value))) return;
      visit(value as Document, {
        Scalar(_index, scalar) {
          if (scalar.value !== null && scalar.source) scalar.value = scalar.source;
        },
      });
    },
  });
}

function checkExpansion(root: unknown): void {
  let count = 0;
  const walk = (value: unknown, depth: number): void => {
    if (++count > EXPANDED_VALUES) throw new InputError("its aliases stand for too many values. Use fewer.");
    if (typeof value !== "object" || value === null) return;
    if (depth > NESTING) throw new InputError(`${TOO_DEEP} An alias may contain itself.`);
    for (const item of Object.values(value)) walk(item, depth + 1);
  };
  walk(root, 1);
}

function valueOf(document: Document): unknown {
  try {
    return document.toJS({ maxAliasCount: ALIAS_COUNT });
  } catch (error) {
    throw new InputError(`${(error as Error).message}. Check the aliases and merge keys.`);
  }
}

export function parseYaml(pasted: string): unknown {
  // Web pages and word processors put in no-break spaces, which YAML would take for letters.
  const text = pasted.replace(/[\u00A0\u202F]/g, " ");
  const lines = new LineCounter();
  const refuse: Refuse = (offset, fault) => {
    const { line, col } = lines.linePos(offset);
    throw new InputError(`line ${line}, column ${col}: ${fault}`);
  };
  const composer = new Composer({ merge: true, logLevel: "silent" });
  const documents = [...composer.compose(tokensOf(text, lines, refuse), true, text.length)];
  for (const { code, pos, message } of documents.flatMap(({ errors }) => errors)) {
    refuse(pos[0], MENDS[code] ?? `${message}. Check the indentation, colons and brackets near there.`);
  }
  const [document, second] = documents.filter(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (second) refuse(second.range[0], "a second YAML document begins. Keep one in a file.");
  if (!document) return null;
  keepLabelsAsText(document);
  const value = valueOf(document);
  checkExpansion(value);
  return value;
}
