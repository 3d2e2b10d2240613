import { printParseErrorCode, visit } from "jsonc-parser";
import { commaFault, numberCutAt } from "./commas";
import { NESTING, TOO_DEEP } from "./limits";
import { isScalar, type List, type Mapping, refuseIn, scalarOf, type Tree } from "./tree";
import { valueOf } from "./value";

const MENDS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON. Put text in straight double quotes, as in "put" or "25%", and write 0.5 for .5',
  InvalidNumberFormat: "this number is malformed. Write it like 0.25 or 1e-4",
  UnexpectedEndOfNumber: "this number is unfinished. Write it like 0.25 or 1e-4",
  PropertyNameExpected: "a key in double quotes is missing",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing after the key",
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected:
    "there is more text after the end of the JSON value. Remove it, or price a list of contracts with book",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfComment: "a comment is never closed",
};

/** JSON has no number with leading zeros, but people write ids and tickers so. */
const PADDED_LABEL = /("(?:id|asset)"\s*:\s*)(0\d+)(?=\s*[,}])/gi;

function faultAt(text: string, offset: number, code: string): [offset: number, fault: string] {
  if (/^-?(NaN|Infinity)/.test(text.slice(offset))) return [offset, "a value is NaN or infinite. Give a number."];
  const cut = numberCutAt(text, offset);
  if (cut) return [cut.offset, commaFault(cut.text, false)];
  if (/^0\d/.test(text.slice(offset - 1, offset + 1)))
    return [offset - 1, 'a number cannot begin with 0. Put a name in quotes, as in "0700".'];
  return [offset, `${MENDS[code] ?? "this character needs a valid \\ escape"}.`];
}

/**
 * Parses JSON, with comments and trailing commas. Unlike `JSON.parse` it names the line of a fault, refuses a repeated
 * key rather than drop one of its values, and keeps every digit of an id.
 */
export function parseJson(written: string, firstLine = 1): unknown {
  const text = written.replace(PADDED_LABEL, '$1"$2"');
  const source = { text, firstLine };
  const root: List = { kind: "list", items: [] };
  const open: [container: List | Mapping, offset: number][] = [[root, 0]];
  let key = { key: "", offset: 0 };

  function add(value: Tree): void {
    const [parent] = open[open.length - 1];
    if (parent.kind === "list") parent.items.push(value);
    else parent.items.push({ key: key.key, offset: key.offset, value });
  }
  function begin(container: List | Mapping, offset: number): void {
    add(container);
    if (open.push([container, offset]) > NESTING + 1) refuseIn(source, offset, TOO_DEEP);
  }

  visit(
    text,
    {
      onObjectBegin: (offset) => begin({ kind: "mapping", items: [] }, offset),
      onArrayBegin: (offset) => begin({ kind: "list", items: [] }, offset),
      onObjectEnd: () => open.pop(),
      onArrayEnd(end) {
        const [list, start = 0] = open.pop() ?? [];
        if (list?.kind === "list" && list.items.every(isScalar)) list.span = [start + 1, end];
      },
      onLiteralValue: (value: unknown, offset, length) => add(scalarOf(value, text.slice(offset, offset + length))),
      onObjectProperty: (name, offset) => void (key = { key: name, offset }),
      onError: (code, offset) => refuseIn(source, ...faultAt(text, offset, printParseErrorCode(code))),
    },
    { allowTrailingComma: true },
  );
  return valueOf(root.items[0], source, { isSpaced: /"\s*:\s|\d, /.test(text) });
}
