import { InputError } from "@fullgrid/bs-pricing";
import { printParseErrorCode, visit } from "jsonc-parser";
import { NESTING, TOO_DEEP } from "./limits";

const MENDS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is not JSON. Put text in straight double quotes, as in "put" or "25%", and write 0.5 for .5',
  InvalidNumberFormat: "this number is malformed. Write it like 0.25 or 1e-4",
  UnexpectedEndOfNumber: "this number is unfinished. Write it like 0.25 or 1e-4",
  PropertyNameExpected: "a key in double quotes is missing. A decimal mark must be a point",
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

type Container = unknown[] | Record<string, unknown>;

/**
 * Parses JSON, with comments and trailing commas. Unlike `JSON.parse` it names the line of a fault, and refuses a
 * repeated key rather than drop one of its values.
 */
export function parseJson(text: string, firstLine = 1): unknown {
  const root: unknown[] = [];
  const open: Container[] = [root];
  let key = "";

  function refuse(fault: string, line: number, column: number): never {
    throw new InputError(`line ${firstLine + line}, column ${column + 1}: ${fault}`);
  }
  function add(value: unknown): void {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  }
  function begin(container: Container, line: number, column: number): void {
    add(container);
    if (open.push(container) > NESTING + 1) refuse(TOO_DEEP, line, column);
  }

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => begin({}, line, column),
      onArrayBegin: (_offset, _length, line, column) => begin([], line, column),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onLiteralValue: add,
      onObjectProperty(name, _offset, _length, line, column) {
        if (Object.hasOwn(open[open.length - 1], name)) refuse(`"${name}" is given twice. Remove one.`, line, column);
        key = name;
      },
      onError(code, _offset, _length, line, column) {
        refuse(`${MENDS[printParseErrorCode(code)] ?? "this character needs a valid \\ escape"}.`, line, column);
      },
    },
    { allowTrailingComma: true },
  );
  return root[0];
}
