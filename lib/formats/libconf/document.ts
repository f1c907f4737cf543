// A libconfig text that can be changed. Changes are made in the tree, and spliced into the text when it is asked for.
import { containsComment, unsetInText } from "../editor.ts";
import { readSource } from "../source.ts";
import { appendItem, indentAt, splice } from "../splice.ts";
import { type Group, isScalar, type Node, type Scalar, type Span } from "../tree.ts";
import { findComments } from "./comments.ts";
import { addSettings, LIBCONFIG_SYNTAX } from "./edit.ts";
import { baseOf, hasLongSuffix, inBase, type NumberFormat, spellFloat } from "./numbers.ts";
import { type ParseOptions, parseWithIncludes } from "./parse.ts";
import { type Layout, writeLibconfig, writeValue } from "./write.ts";

export type Container = Exclude<Node, Scalar>;
export type WriteOptions = Omit<Layout, "spell" | "comments"> & NumberFormat;

/** Unlike the paths of `osd config`, these names must match in letter case. */
export function childAt(node: Node, key: string): Node | undefined {
  if (node.kind === "group") return node.entries.get(key);
  return !isScalar(node) && /^\d+$/.test(key) ? node.items[Number(key)] : undefined;
}

export const keysOf = (node: Node): string[] =>
  node.kind === "group" ? [...node.entries.keys()] : isScalar(node) ? [] : node.items.map((_, index) => String(index));

export class LibconfigDocument {
  root!: Group;
  readonly format: WriteOptions;
  private text!: string;
  /** The text with each `@include` replaced by its file. */
  private inlined!: string;
  /** Nodes whose span holds an older value. A node with no span is not in the text yet. */
  private replaced = new Set<Node>();
  private changed = false;
  private readonly options: ParseOptions;

  constructor(text: string, options: ParseOptions, format: WriteOptions) {
    // Each file is read once, so a later change on disk cannot alter the document.
    const files = new Map<string, string>();
    const readInclude = (path: string): string => {
      const content = files.get(path) ?? readSource(path).text;
      files.set(path, content);
      return content;
    };
    this.options = { ...options, readInclude };
    this.format = format;
    this.load(text);
  }

  load(text: string): void {
    const { root, inlined } = parseWithIncludes(text, this.options);
    [this.root, this.text, this.inlined, this.replaced, this.changed] = [root, text, inlined, new Set(), false];
  }

  /** Writes the changes into the text, which gives every node its span and line. */
  commit(): void {
    if (this.changed) this.load(this.toString());
  }

  find(keys: readonly string[]): Node | undefined {
    return keys.reduce((node: Node | undefined, key) => node && childAt(node, key), this.root);
  }

  /** Replaces or adds the child `key` of the container at `keys`. */
  put(keys: readonly string[], key: string, value: Node): void {
    const parent = this.editable(keys, key);
    const old = childAt(parent, key);
    const node = { ...value, file: parent.file, span: old?.span, settingSpan: old?.settingSpan };
    if (node.span) this.replaced.add(node);
    if (old) this.replaced.delete(old);
    const isEmpty = (parent.kind === "group" ? parent.entries.size : parent.items.length) === 0;
    // Empty brackets are written anew, so that what goes into them gets the usual layout.
    if (isEmpty && parent.span && !this.containsComment(parent)) this.replaced.add(parent);
    if (parent.kind === "group") parent.entries.set(key, node);
    else parent.items[Number(key)] = node;
    this.changed = true;
  }

  remove(keys: readonly string[], key: string): void {
    this.commit();
    const isSetting = this.find(keys)?.kind === "group";
    // Where overrides are allowed, an earlier setting of the same name would come into force.
    do {
      this.editable(keys, key);
      this.load(unsetInText(LIBCONFIG_SYNTAX, this.text, this.root, [...keys, key]) as string);
    } while (isSetting && this.find([...keys, key]));
  }

  containsComment(node: Node): boolean {
    return (
      node.file === this.root.file && !this.replaced.has(node) && containsComment(LIBCONFIG_SYNTAX, this.text, node)
    );
  }

  toString(): string {
    return this.changed ? this.withChanges(this.text, this.root, this.layout(this.format)) : this.text;
  }

  withIncludesInlined(): string {
    this.commit();
    return this.inlined;
  }

  /** The whole document laid out anew. Comments stay with their settings. */
  reformatted(options: WriteOptions, braces: boolean): string {
    const text = this.withIncludesInlined();
    const { root } = parseWithIncludes(text, this.options);
    const layout = this.layout({ ...this.format, ...options });
    const spell = (node: Scalar): string | undefined => {
      if (node.kind === "integer" && options.defaultFormat === "hex" && baseOf(node) === "decimal")
        return inBase(node, "hex", hasLongSuffix(node)).literal;
      const float = node.kind === "float" ? spellFloat(node.value, options) : undefined;
      return float ?? text.slice(node.span?.start, node.span?.end).replaceAll("\r\n", "\n");
    };
    const written = writeLibconfig(root, { ...layout, spell, comments: findComments(text, root) }, braces);
    return text.includes("\r\n") ? written.replaceAll("\n", "\r\n") : written;
  }

  private layout(format: WriteOptions): Layout {
    const spell = (node: Scalar): string | undefined =>
      node.kind === "integer" ? node.literal : node.kind === "float" ? spellFloat(node.value, format) : undefined;
    return { ...format, spell };
  }

  /** The container at `keys`. If the change would be in an included file, the included text becomes our own first. */
  private editable(keys: readonly string[], key: string): Container {
    const parent = this.find(keys) as Container;
    if (this.inlined === this.text) return parent;
    const touched = [parent, ...(parent.kind === "group" ? [parent.entries.get(key) ?? parent] : parent.items)];
    if (touched.every((node) => node.file === this.root.file)) return parent;
    this.load(this.withIncludesInlined());
    return this.find(keys) as Container;
  }

  /** Works from the end of the text to its start, so the spans that are still to be used stay right. */
  private withChanges(original: string, node: Node, layout: Layout, oneLine: boolean = false): string {
    if (node.span && this.replaced.has(node)) {
      const value = writeValue(node, oneLine ? undefined : indentAt(original, node.span.start), layout);
      return splice(original, node.span, /[\w*]/.test(original.charAt(node.span.end)) ? `${value} ` : value);
    }
    if (isScalar(node)) return original;
    const children = node.kind === "group" ? [...node.entries.values()] : node.items;
    const inText = children.filter((child): child is Node & { span: Span } => !!child.span && child.file === node.file);
    const childrenOnOneLine = node.span !== undefined && !original.slice(node.span.start, node.span.end).includes("\n");
    let text = original;
    if (node.kind === "group") {
      const added = [...node.entries].filter(([, child]) => !child.span);
      if (added.length) text = addSettings(text, node, added, layout);
    } else {
      const added = node.items.filter((item) => !item.span).map((item) => writeValue(item, undefined, layout));
      if (added.length && node.span) text = appendItem(text, node.span, inText.at(-1)?.span, added);
    }
    for (const child of inText.sort((a, b) => b.span.start - a.span.start))
      text = this.withChanges(text, child, layout, childrenOnOneLine);
    return text;
  }
}
