import { assign } from "../formats/libconf/assign.ts";
import { childAt, keysOf, LibconfigDocument } from "../formats/libconf/document.ts";
import { baseOf } from "../formats/libconf/numbers.ts";
import { fromPlain, toPlain } from "../formats/plain.ts";
import { resave } from "../formats/resave.ts";
import { withNewlines } from "../formats/source.ts";
import { ConfigError, MAX_CONFIG_BYTES, type Node } from "../formats/tree.ts";
import { decodeFile } from "../input/decode.ts";
import { flag, oneOf, record, whole } from "../settings/read.ts";
import { attempt, OsdError, quote } from "../system/error.ts";
import { besideFile, folderOf, readFile, realPath } from "../system/files.ts";
import { overwriteFile } from "../system/rewrite.ts";
import { argumentError, optionalArgument, requireObject, requireString } from "./arguments.ts";
import type { ConfigOptions, ConfigSetOptions, ConfigType, ConfigWriteOptions, IntegerFormat } from "./config-types.ts";
import { checked } from "./options.ts";
import type { ConfigGroup, ConfigValue } from "./types.ts";

const readWriteOptions = record<ConfigWriteOptions>({
  tabWidth: whole(0, 15),
  semicolons: flag,
  colonForGroups: flag,
  colonForValues: flag,
  braceOnNewLine: flag,
  floatPrecision: whole(0, 17),
  scientific: flag,
  defaultFormat: oneOf("decimal", "hex"),
});

const readSetOptions = record<ConfigSetOptions>({
  type: oneOf("int", "int64", "float", "array", "list"),
  format: oneOf("decimal", "hex", "binary", "octal"),
});

function requirePath(what: string, value: unknown): string {
  if (typeof value !== "string" || !value || value.includes("\0")) throw argumentError(what, "a path", value);
  return value;
}

function includeResolver({ includeDir, include }: ConfigOptions): (name: string, from: string) => string[] {
  const folder = includeDir === undefined ? undefined : `${requirePath("includeDir", includeDir)}/`;
  if (include !== undefined && typeof include !== "function") throw argumentError("include", "a function", include);
  // The document parses its text again after some changes, and must find the same files then.
  const known = new Map<string, string[]>();
  return (name, from) => {
    const key = `${from}\0${name}`;
    const paths =
      known.get(key) ??
      [include ? include(name) : name]
        .flat()
        .map((each) => besideFile(folder ?? from, requirePath("an include", each)));
    known.set(key, paths);
    return paths;
  };
}

function openDocument(text: string, options: ConfigOptions): LibconfigDocument {
  const { file, includeDir, include, allowOverrides, autoConvert, ...format } = options;
  const name = file === undefined ? undefined : requirePath("file", file);
  return new LibconfigDocument(
    text,
    { file: name, allowOverrides, resolveInclude: includeResolver(options) },
    checked(readWriteOptions, format, {}),
  );
}

const fits = (value: bigint, bits: number): boolean => value === BigInt.asIntN(bits, value);

/** A libconfig document. Whatever is not changed keeps its order, comments, layout and number formats. */
export class Config {
  #document: LibconfigDocument;
  readonly #options: ConfigOptions;
  /** The file as it was read, whose encoding `save` keeps. */
  #bytes: Buffer | undefined;

  constructor(settings: ConfigGroup = {}, options: ConfigOptions = {}) {
    this.#options = { ...requireObject("the options", options) };
    this.#document = openDocument("", options);
    for (const [name, value] of Object.entries(requireObject("the settings", settings)))
      if (value !== undefined) this.#assign(name, [], [name], value, {});
  }

  static parse(text: string, options: ConfigOptions = {}): Config {
    // biome-ignore lint/complexity/noArguments: a third parameter would show in the public types
    const given = optionalArgument("the options", options, arguments);
    const config = new Config({}, given);
    config.#document = openDocument(requireString("the text", text), given);
    return config;
  }

  static fromFile(path: string, options: ConfigOptions = {}): Config {
    // biome-ignore lint/complexity/noArguments: a third parameter would show in the public types
    const given = optionalArgument("the options", options, arguments);
    const bytes = readFile(requirePath("the file", path), MAX_CONFIG_BYTES);
    const config = Config.parse(withNewlines(decodeFile(bytes).text), { ...given, file: path });
    config.#bytes = bytes;
    return config;
  }

  /** Whether the settings stand inside one outer `{ }`. Changing it lays the document out anew. */
  get explicitBraces(): boolean {
    return this.#document.root.span !== undefined;
  }

  set explicitBraces(wanted: boolean) {
    if (typeof wanted !== "boolean") throw argumentError("explicitBraces", "true or false", wanted);
    if (wanted !== this.explicitBraces) this.#document.load(this.#document.reformatted({}, wanted));
  }

  /** A copy of the value at a path such as `a.b.[0]`, or undefined. The empty path is the whole document. */
  lookup(path: string = ""): ConfigValue | undefined {
    const node = this.#find(path);
    return node && (toPlain(node) as ConfigValue);
  }

  /** Undefined unless it is an integer of 32 bits. */
  lookupInt(path: string): number | undefined {
    const value = this.lookupInt64(path);
    const isPattern = this.formatOf(path) !== "decimal" && value !== undefined && value === BigInt.asUintN(32, value);
    return value !== undefined && (fits(value, 32) || isPattern) ? Number(value) : undefined;
  }

  lookupInt64(path: string): bigint | undefined {
    const node = this.#find(path);
    if (node?.kind === "integer") return node.value;
    const value = node?.kind === "float" && this.#options.autoConvert ? BigInt(Math.trunc(node.value)) : undefined;
    return value !== undefined && fits(value, 64) ? value : undefined;
  }

  lookupFloat(path: string): number | undefined {
    const node = this.#find(path);
    const matches = node?.kind === "float" || (node?.kind === "integer" && this.#options.autoConvert);
    return matches ? Number(node.value) : undefined;
  }

  lookupBool(path: string): boolean | undefined {
    const node = this.#find(path);
    return node?.kind === "boolean" ? node.value : undefined;
  }

  lookupString(path: string): string | undefined {
    const node = this.#find(path);
    return node?.kind === "string" ? node.value : undefined;
  }

  has(path: string): boolean {
    return this.#find(path) !== undefined;
  }

  typeOf(path: string): ConfigType | undefined {
    const node = this.#find(path);
    return node?.kind === "integer" ? (node.wide ? "int64" : "int") : node?.kind;
  }

  /** Undefined unless it is an integer. */
  formatOf(path: string): IntegerFormat | undefined {
    const node = this.#find(path);
    return node?.kind === "integer" ? baseOf(node) : undefined;
  }

  /** The names in a group, or the indexes of an array or list, in order. */
  keys(path: string = ""): string[] {
    const node = this.#find(path);
    return node ? keysOf(node) : [];
  }

  /** Where a setting stands: in this document's current text, or in an included file. */
  sourceOf(path: string): { file: string; line: number } | undefined {
    this.#document.commit();
    const node = this.#find(path);
    return node && { file: node.file, line: node.line };
  }

  /** Makes the groups on the way. The index after the last item appends. If it throws, nothing has changed. */
  set(path: string, value: ConfigValue, options: ConfigSetOptions = {}): this {
    const { keys, missing } = this.#resolve(path);
    if (keys.length + missing.length === 0) throw argumentError("the path", "the name of a setting", path);
    return this.#assign(path, keys, missing, value, options);
  }

  /** Adds an item to an array or list, which is made if it is absent. */
  append(path: string, value: ConfigValue, options: ConfigSetOptions = {}): this {
    const node = this.#find(path);
    if (node && !("items" in node)) throw new OsdError("argument", `${quote(path)} is not an array or a list`);
    return this.set(`${path}.[${node?.items.length ?? 0}]`, value, options);
  }

  /** Returns the value that was there. Later items of an array or list move down. */
  remove(path: string): ConfigValue | undefined {
    const { keys, missing } = this.#resolve(path);
    const key = keys.pop();
    if (key === undefined || missing.length) return undefined;
    const value = this.lookup(path);
    this.#document.remove(keys, key);
    return value;
  }

  /** Removes every setting and comment. */
  clear(): void {
    this.#document.load(this.explicitBraces ? "{ }\n" : "");
  }

  /** With `options`, the whole document is laid out anew by them, and includes are inlined. Comments stay. */
  toString(options?: ConfigWriteOptions): string {
    if (options === undefined) return this.#document.toString();
    const format = checked(readWriteOptions, requireObject("the options", options), {});
    return this.#document.reformatted(format, this.explicitBraces);
  }

  /** Writes `toString(options)`, by default to the file that was read. The file keeps its mode, owner and links. */
  save(path: string | undefined = this.#options.file, options?: ConfigWriteOptions): void {
    const target = requirePath("the file", path);
    const { file = "", includeDir } = this.#options;
    // In another folder, a relative `@include` would name another file.
    const moves = includeDir === undefined && realPath(folderOf(target)) !== realPath(folderOf(file));
    const text = moves && options === undefined ? this.#document.withIncludesInlined() : this.toString(options);
    const bytes = this.#bytes ? resave(this.#bytes, text) : Buffer.from(text);
    if (typeof bytes === "string") throw new OsdError("file", `cannot write ${target}: ${bytes}`);
    overwriteFile(target, MAX_CONFIG_BYTES, bytes);
  }

  #assign(path: string, keys: string[], missing: string[], value: ConfigValue, options: ConfigSetOptions): this {
    const wanted = checked(readSetOptions, requireObject("the options", options), {});
    const node = fromPlain(value, { file: this.#document.root.file, line: 1 });
    const failure = attempt(() => assign(this.#document, keys, missing, node, wanted));
    if (failure instanceof ConfigError) throw new OsdError("argument", `cannot set ${quote(path)}: ${failure.reason}`);
    if (failure) throw failure;
    return this;
  }

  /** Follows a path as far as it exists. As in libconfig, an index into a group counts its settings. */
  #resolve(path: string): { keys: string[]; missing: string[]; last: Node } {
    const steps = requireString("the path", path)
      .split(/[.:/[\]]/)
      .filter(Boolean)
      .map((step) => step.replace(/^0+(?=\d+$)/, ""));
    const keys: string[] = [];
    let last: Node = this.#document.root;
    for (const step of steps) {
      const key: string = last.kind === "group" && /^\d+$/.test(step) ? (keysOf(last)[Number(step)] ?? step) : step;
      const child = childAt(last, key);
      if (!child) break;
      keys.push(key);
      last = child;
    }
    return { keys, missing: steps.slice(keys.length), last };
  }

  #find(path: string): Node | undefined {
    const { missing, last } = this.#resolve(path);
    return missing.length ? undefined : last;
  }
}
