import { Composer, CST, isAlias, isMap, isPair, isScalar, isSeq, Lexer, type Pair as YamlPair, Parser } from "yaml";
import { commaFault, numberCutAt } from "./commas";
import { NESTING, TOO_DEEP } from "./limits";
import { isScalar as isScalarTree, type Pair, refuseIn, scalarOf, type Source, type Tree } from "./tree";
import { MERGE_KEY, valueOf } from "./value";

type Collection = CST.BlockMap | CST.BlockSequence | CST.FlowCollection;

/** Tokens take 200 times the memory of their text, so a collection gives them up after so many characters. */
const BATCH = 16_384;

/** The parser may still add to so many of a collection's last items. */
const OPEN_ITEMS = 2;

/** Repeated keys are found later, as the library's own search is quadratic. */
const OPTIONS = { merge: true, uniqueKeys: false, keepSourceTokens: true, logLevel: "silent" } as const;

const NOTHING = scalarOf(null, "");

/** Part of an open collection, closed by a parser of its own. */
function* asDocument(part: Collection): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of ["---", "\n"]) yield* parser.next(lexeme);
  parser.offset = part.offset;
  parser.stack.push(part.type === "flow-collection" ? { ...part, end: [] } : part);
  if (part.type === "flow-collection") yield* parser.next(part.start.source === "[" ? "]" : "}");
  yield* parser.end();
}

/** Builds a document's tree while it is parsed, a batch of items at a time. */
class TreeBuilder {
  private readonly source: Source;
  private readonly directives: CST.Token[] = [];
  /** The items that each long collection has given up, and the offset at which it last did. */
  private readonly earlier = new WeakMap<CST.Token, { readonly items: (Tree | Pair)[]; offset: number }>();

  constructor(source: Source) {
    this.source = source;
  }

  /** The tree of each document, and its offset. */
  documents(): [Tree, number][] {
    return this.composed(this.tokens());
  }

  /** With the depth checked as they come, before anything recurses into them. */
  private *tokens(): Generator<CST.Token> {
    const parser = new Parser();
    for (const lexeme of new Lexer().lex(this.source.text)) {
      for (const token of parser.next(lexeme)) {
        if (token.type === "directive") this.directives.push(token);
        yield token;
      }
      if (parser.stack.length > NESTING + 2) refuseIn(this.source, parser.offset, TOO_DEEP);
      const open = parser.stack.at(-1);
      if (CST.isCollection(open) && open.items.length > OPEN_ITEMS) this.release(open, parser.offset);
    }
    yield* parser.end();
  }

  /** Turns the finished items of an open collection into trees. */
  private release(open: Collection, offset: number): void {
    const known = this.earlier.get(open);
    if (offset - (known?.offset ?? open.offset) < BATCH) return;
    const next = open.items[open.items.length - OPEN_ITEMS];
    const isFlow = open.type === "flow-collection";
    const comma = next.start.findIndex(({ type }) => type === "comma");
    if (isFlow && comma < 0) return;
    // The item that becomes the first must not follow a comma.
    if (isFlow) next.start.splice(comma, 1);
    const finished = { ...open, items: open.items.splice(0, open.items.length - OPEN_ITEMS) } as Collection;
    const [[batch]] = this.composed([...this.directives, ...asDocument(finished)]);
    if (open.type === "block-map") open.offset = next.key?.offset ?? open.offset;
    const items = known?.items ?? [];
    if (typeof batch === "object" && "items" in batch) for (const item of batch.items) items.push(item);
    this.earlier.set(open, { items, offset });
  }

  private composed(tokens: Iterable<CST.Token>): [Tree, number][] {
    return Array.from(new Composer(OPTIONS).compose(tokens), ({ errors: [error], contents, range }) => {
      if (!error) return [this.treeOf(contents), range[0]];
      const fault =
        error.code === "TAB_AS_INDENT"
          ? "YAML cannot be indented with tabs. Use spaces."
          : `${error.message}. Check the indentation, colons and brackets near there.`;
      return refuseIn(this.source, error.pos[0], fault);
    });
  }

  private treeOf(node: unknown): Tree {
    if (isAlias(node)) return { kind: "alias", name: node.source, offset: node.range?.[0] ?? 0 };
    if (isPair(node)) return { kind: "mapping", items: [this.pairOf(node)] };
    if (!isScalar(node) && !isMap(node) && !isSeq(node)) return NOTHING;
    const earlier = (node.srcToken && this.earlier.get(node.srcToken)?.items) ?? [];
    let tree: Tree;
    if (isScalar(node)) tree = scalarOf(node.value, node.source ?? "");
    else if (isMap(node))
      tree = { kind: "mapping", items: (earlier as Pair[]).concat(node.items.map((pair) => this.pairOf(pair))) };
    else {
      const items = (earlier as Tree[]).concat(node.items.map((item) => this.treeOf(item)));
      const [start, end] = node.range ?? [0, 0];
      tree = { kind: "list", items, span: node.flow && items.every(isScalarTree) ? [start + 1, end - 1] : undefined };
    }
    return node.anchor ? { kind: "anchor", name: node.anchor, tree } : tree;
  }

  /** A key is always text, so that a ticker such as 0001 can be one. */
  private pairOf({ key, value }: YamlPair): Pair {
    const offset = (isScalar(key) || isAlias(key) || isMap(key) || isSeq(key) ? key.range?.[0] : undefined) ?? 0;
    if (!isScalar(key)) refuseIn(this.source, offset, "a key must be plain text. Check the colons and brackets.");
    const cut = value === null && numberCutAt(this.source.text, offset);
    if (cut) refuseIn(this.source, cut.offset, commaFault(cut.text, false));
    return { key: typeof key.value === "symbol" ? MERGE_KEY : (key.source ?? ""), offset, value: this.treeOf(value) };
  }
}

export function parseYaml(pasted: string): unknown {
  // Web pages and word processors put in no-break spaces, which YAML would take for letters.
  const source = { text: pasted.replace(/[\u00A0\u202F]/g, " "), firstLine: 1 };
  const isEmpty = (tree: Tree): boolean => typeof tree === "object" && tree.kind === "spelled" && tree.value === null;
  const [first, second] = new TreeBuilder(source).documents().filter(([tree]) => !isEmpty(tree));
  if (second) refuseIn(source, second[1], "a second YAML document begins. Keep one in a file.");
  return first ? valueOf(first[0], source, { isSpaced: true }) : null;
}
