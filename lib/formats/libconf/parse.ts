import { attempt, OsdError, quote } from "../../system/error.ts";
import { besideFile, realPath } from "../../system/files.ts";
import { readSource } from "../source.ts";
import {
  emptyGroup,
  faultAt,
  type Group,
  isScalar,
  MAX_CONFIG_BYTES,
  MAX_NESTING,
  type Node,
  type Position,
  type Sequence,
  type Span,
  tooDeep,
} from "../tree.ts";
import { NAME, Scanner } from "./scanner.ts";

const MAX_INCLUDE_DEPTH = 10;
const MAX_INCLUDES = 1000;
const INCLUDE = /@include/y;

export interface ParseOptions {
  /** Names the text in messages, and is what `@include` paths are relative to. */
  file?: string;
  /** Lets a later setting replace an earlier one of the same name. */
  allowOverrides?: boolean;
  /** Called for each included file, even one that cannot be read. */
  onInclude?: (path: string) => void;
  /** The files that `@include "name"` in the file `from` stands for. By default, the one beside `from`. */
  resolveInclude?: (name: string, from: string) => string[];
  readInclude?: (path: string) => string;
}

/** An `@include` and the text that it stands for. */
interface Inclusion extends Span {
  text: string;
}

function inline(text: string, inclusions: readonly Inclusion[]): string {
  return inclusions.reduceRight((all, each) => all.slice(0, each.start) + each.text + all.slice(each.end), text);
}

class Parser {
  /** Those of the file being read. */
  inclusions: Inclusion[] = [];
  private readonly options: ParseOptions;
  private scanner: Scanner;
  /** The files being read, outermost first. */
  private readonly chain: string[];
  private includes = 0;
  private size: number;

  constructor(text: string, options: ParseOptions) {
    const { file = "libconfig" } = options;
    this.options = options;
    this.size = text.length;
    if (this.size > MAX_CONFIG_BYTES)
      throw faultAt({ file, line: 1 }, `the text is larger than the limit of ${MAX_CONFIG_BYTES / 2 ** 20} MiB`);
    this.scanner = new Scanner(text, file);
    this.chain = [file];
  }

  document(): Group {
    const root =
      this.scanner.peek() === "{" ? (this.value(0) as Group) : emptyGroup({ file: this.scanner.file, line: 1 });
    if (root.span) this.scanner.take(";");
    else this.settings(root, 0);
    if (this.scanner.peek()) throw this.scanner.fail(root.span ? "the end of the file" : "a setting's name");
    return root;
  }

  private settings(group: Group, depth: number): void {
    const { scanner } = this;
    while (scanner.peek() && scanner.peek() !== "}") {
      if (scanner.peek() === "@") {
        this.include(() => this.settings(group, depth));
        continue;
      }
      const [start, position] = [scanner.at, scanner.position()];
      const name = scanner.match(NAME)?.[0];
      if (name === undefined) throw scanner.fail("a setting's name");
      if (!scanner.take("=:")) throw scanner.fail(`"=" or ":" after ${quote(name)}`);
      const earlier = this.options.allowOverrides ? undefined : group.entries.get(name);
      if (earlier)
        throw faultAt(position, `duplicate setting name ${quote(name)}, first set at ${earlier.file}:${earlier.line}`);
      const value = this.value(depth);
      scanner.take(";,");
      group.entries.set(name, Object.assign(value, position, { settingSpan: { start, end: scanner.lastEnd } }));
    }
  }

  private items(sequence: Sequence, closer: string, depth: number): void {
    const { scanner } = this;
    while (scanner.peek() && scanner.peek() !== closer) {
      if (scanner.peek() === "@") {
        this.include(() => this.items(sequence, closer, depth));
        scanner.take(",");
        continue;
      }
      const item = this.value(depth);
      if (sequence.kind === "array" && (!isScalar(item) || item.kind !== (sequence.items[0] ?? item).kind)) {
        throw faultAt(
          item,
          "mismatched element type in array: [ ] holds single values of one type, ( ) holds anything",
        );
      }
      sequence.items.push(item);
      if (!scanner.take(",")) return;
    }
  }

  private value(depth: number): Node {
    const { scanner } = this;
    const [start, position, opener] = [scanner.at, scanner.position(), scanner.peek()];
    let node: Node;
    if (scanner.take("{[(")) {
      if (depth >= MAX_NESTING) throw tooDeep(position);
      const closer = "}])".charAt("{[(".indexOf(opener));
      node =
        opener === "{" ? emptyGroup(position) : { kind: opener === "[" ? "array" : "list", items: [], ...position };
      if (node.kind === "group") this.settings(node, depth + 1);
      else this.items(node, closer, depth + 1);
      if (!scanner.take(closer)) throw scanner.fail(`"${closer}" to close the "${opener}" of line ${position.line}`);
    } else node = scanner.scalar();
    node.span = { start, end: scanner.lastEnd };
    return node;
  }

  private include(readContent: () => void): void {
    const { scanner, inclusions } = this;
    const [start, position] = [scanner.at, scanner.position()];
    if (!scanner.match(INCLUDE)) throw scanner.fail("@include");
    const name = scanner.string();
    const paths = this.options.resolveInclude?.(name, scanner.file) ?? [besideFile(scanner.file, name)];
    const text = paths.map((path) => this.includeFile(path, position, readContent)).join("");
    [this.scanner, this.inclusions] = [scanner, inclusions];
    inclusions.push({ start, end: scanner.lastEnd, text });
  }

  /** Returns the file's text, with its own includes inlined. */
  private includeFile(path: string, position: Position, readContent: () => void): string {
    this.options.onInclude?.(path);
    const real = realPath(path);
    if (real !== undefined && this.chain.some((file) => realPath(file) === real)) {
      throw faultAt(position, `@include cycle: ${[...this.chain, path].join(" includes ")}`);
    }
    if (this.chain.length > MAX_INCLUDE_DEPTH)
      throw faultAt(position, `includes are nested more than ${MAX_INCLUDE_DEPTH} deep`);
    const text = attempt(() => this.options.readInclude?.(path) ?? readSource(path).text);
    if (text instanceof OsdError) throw faultAt(position, text.message);
    this.size += text.length;
    if (++this.includes > MAX_INCLUDES || this.size > MAX_CONFIG_BYTES) {
      throw faultAt(
        position,
        `the includes pass the limit of ${MAX_INCLUDES} files or ${MAX_CONFIG_BYTES / 2 ** 20} MiB`,
      );
    }
    this.chain.push(path);
    [this.scanner, this.inclusions] = [new Scanner(text, path), []];
    readContent();
    if (this.scanner.peek()) throw this.scanner.fail("the end of the file");
    this.chain.pop();
    // The newline ends a comment on the last line.
    return inline(text.endsWith("\n") ? text : `${text}\n`, this.inclusions);
  }
}

export function parseLibconfig(text: string, options: ParseOptions = {}): Group {
  return new Parser(text, options).document();
}

/** Also gives the text with each `@include` replaced by the text of its file. */
export function parseWithIncludes(text: string, options: ParseOptions): { root: Group; inlined: string } {
  const parser = new Parser(text, options);
  const root = parser.document();
  return { root, inlined: inline(text, parser.inclusions) };
}
