// YAML, and JSON as a part of it. A null is absent from the tree, and aliases and merge keys are followed.
import type { CST, Document, ParsedNode, YAMLMap } from "yaml";
import { quote } from "../../system/error.ts";
import { yamlPackage } from "../../system/yaml.ts";
import { lineFinder, syntaxError } from "../source.ts";
import {
  emptyGroup,
  faultAt,
  type Group,
  integerNode,
  MAX_NESTING,
  type Node,
  type ParseWarning,
  type Position,
  sequenceOf,
  tooDeep,
} from "../tree.ts";

/** The size limit is low because the `yaml` package needs far more time and memory than our other parsers. */
const MAX_LENGTH = 256 * 1024;
/** The limit on values counts each use of an alias, and a long string as several values. */
const MAX_VALUES = 200_000;
const LETTERS_PER_VALUE = 32;
const HEX_COLOR = "#(?:[\\da-f]{3,4}|[\\da-f]{6}|[\\da-f]{8})";
const COLOR_AS_VALUE = new RegExp(`[ \\t]*(${HEX_COLOR})(?![\\w-])`, "iy");
const COLOR_IN_BRACKETS = new RegExp(`: (${HEX_COLOR})[ \\t]*[,}]`, "i");

const isComment = (color: string): string => `an unquoted ${color} is a YAML comment; write "${color}"`;

/** What an anchor stands for, and how many values and levels each use of it adds. */
interface Anchored {
  node: Node | undefined;
  values: number;
  levels: number;
}

class TreeBuilder {
  readonly remarks: ParseWarning[] = [];
  private readonly yaml = yamlPackage();
  private readonly text: string;
  private readonly at: (offset: number) => Position;
  private readonly anchors = new Map<string, Anchored>();
  private values = 0;
  private deepest = 0;

  constructor(text: string, file: string) {
    const lineOf = lineFinder(text);
    this.text = text;
    this.at = (offset) => ({ file, line: lineOf(offset) });
  }

  root(schema: "core" | "json"): Group {
    // The package's own search for repeated keys takes quadratic time.
    const composer = new this.yaml.Composer({ schema, intAsBigInt: true, uniqueKeys: false, resolveKnownTags: false });
    const documents: Document.Parsed[] = [...composer.compose(this.tokens(), true, this.text.length)];
    const [error] = documents.flatMap((document) => document.errors);
    const unquotedColor = error && COLOR_IN_BRACKETS.exec(this.text);
    if (unquotedColor)
      throw faultAt(this.at(unquotedColor.index), `syntax error: ${isComment(unquotedColor[1] ?? "")}`);
    if (error) throw syntaxError(this.text, this.at(error.pos[0]), error.message.split("\n")[0] ?? "");
    const [root = emptyGroup(this.at(0)), second] = documents.flatMap(({ contents }) => this.value(contents, 0) ?? []);
    if (second) throw faultAt(second, "a second document starts here, and a file can hold only one");
    if (root.kind !== "group") throw syntaxError(this.text, root, 'expected settings written as "key: value"');
    return root;
  }

  /** Stops at deep nesting before the package recurses into it. */
  private *tokens(): Generator<CST.Token> {
    const parser = new this.yaml.Parser();
    for (const word of new this.yaml.Lexer().lex(this.text)) {
      yield* parser.next(word);
      if (parser.stack.length > 2 * MAX_NESTING) throw tooDeep(this.at(parser.offset));
    }
    yield* parser.end();
  }

  private count(values: number, depth: number, at: Position): void {
    this.values += values;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_NESTING) throw tooDeep(at);
    if (this.values > MAX_VALUES) throw faultAt(at, `the aliases make more than ${MAX_VALUES} values`);
  }

  private value(source: ParsedNode | null, depth: number): Node | undefined {
    if (!source) return undefined;
    const [start, end] = source.range;
    const at = this.at(start);
    const span = { start, end: start + this.text.slice(start, end).trimEnd().length };
    if (this.yaml.isAlias(source)) {
      const anchored = this.anchors.get(source.source);
      if (!anchored) throw faultAt(at, `no value before this line has the anchor ${quote(source.source)}`);
      this.count(anchored.values, depth + anchored.levels, at);
      return anchored.node && { ...anchored.node, span };
    }
    const [valuesBefore, deepestBefore] = [this.values, this.deepest];
    this.deepest = 0;
    this.count(this.yaml.isScalar(source) ? 1 + Math.floor((end - start) / LETTERS_PER_VALUE) : 1, depth, at);
    const content = this.content(source, at, depth);
    const node = content && { ...content, span };
    if (source.anchor)
      this.anchors.set(source.anchor, { node, values: this.values - valuesBefore, levels: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private content(source: ParsedNode, at: Position, depth: number): Node | undefined {
    if (this.yaml.isMap(source)) return this.group(source, at, depth);
    if (this.yaml.isSeq(source)) {
      const items = source.items.flatMap(
        (item) => this.value(item as ParsedNode, depth + 1) ?? this.leftOut(item as ParsedNode),
      );
      return sequenceOf(items, at);
    }
    if (!this.yaml.isScalar(source) || source.value === null) return undefined;
    const { value, source: bare } = source;
    if (typeof value === "bigint") return { ...integerNode(value, at), bare };
    if (typeof value === "number") return { kind: "float", value, bare, ...at };
    if (typeof value === "boolean") return { kind: "boolean", value, bare, ...at };
    return { kind: "string", value: String(value), ...at };
  }

  private group(source: YAMLMap.Parsed, at: Position, depth: number): Group {
    const group = emptyGroup(at);
    const lines = new Map<string, number>();
    const merged: Node[] = [];
    for (const { key, value } of source.items) {
      const place = this.at(key.range[0]);
      if (!this.yaml.isScalar(key)) throw faultAt(place, "a key must be a single word or string");
      const name = key.source;
      const earlier = lines.get(name);
      if (earlier) throw faultAt(place, `duplicate key ${quote(name)}, first set on line ${earlier}`);
      lines.set(name, place.line);
      const node = this.value(value, depth + 1);
      if (!node) {
        if (value) this.noteNull(group, name, value, place);
      } else if (name === "<<" && key.type === "PLAIN") merged.push(...("items" in node ? node.items : [node]));
      else
        group.entries.set(name, { ...node, ...place, settingSpan: { start: key.range[0], end: node.span?.end ?? 0 } });
    }
    for (const other of merged) {
      if (other.kind !== "group") throw faultAt(other, "only groups can be merged with <<");
      for (const [name, node] of other.entries)
        if (!lines.has(name) && !group.entries.has(name)) group.entries.set(name, node);
    }
    return group;
  }

  /** A null in a list, as in `[open, ~]`, is read as the text that was typed. */
  private leftOut({ range: [start, end] }: ParsedNode): [] {
    const message = `${this.text.slice(start, end)} is a null, which a list cannot hold; put it in quotes if it is a word`;
    if (end > start) this.remarks.push({ ...this.at(start), message });
    return [];
  }

  private noteNull(group: Group, name: string, { range: [start, end] }: ParsedNode, at: Position): void {
    group.nulls ??= new Map();
    group.nulls.set(name, { start, end });
    if (end > start) return;
    COLOR_AS_VALUE.lastIndex = start;
    const color = COLOR_AS_VALUE.exec(this.text)?.[1];
    if (color)
      this.remarks.push({
        ...at,
        message: `${name} has no value, because ${isComment(color)}`,
      });
  }
}

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|(\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)|\/\*[\s\S]*/g;

/** JSON configs often have comments. They are replaced by spaces, so that no offset changes. */
const withoutComments = (text: string): string =>
  text.replace(STRING_OR_COMMENT, (found: string, comment?: string) => comment?.replace(/[^\r\n]/g, " ") ?? found);

export function parseYaml(
  text: string,
  file: string,
  format: "yaml" | "json",
): { root: Group; remarks: ParseWarning[] } {
  if (text.length > MAX_LENGTH)
    throw faultAt({ file, line: 1 }, `the file is larger than the limit of ${MAX_LENGTH / 1024} KiB for YAML and JSON`);
  const reader = new TreeBuilder(format === "json" ? withoutComments(text) : text, file);
  return { root: reader.root(format === "json" ? "json" : "core"), remarks: reader.remarks };
}
