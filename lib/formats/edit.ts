// Sets and unsets values in a user's file. An edit is read back before it is saved, so a wrong one is never written.
import { encodeFile } from "../input/decode.ts";
import { attempt, OsdError, quote } from "../system/error.ts";
import { replaceFile, status } from "../system/files.ts";
import { type Syntax, setInText, unsetInText } from "./editor.ts";
import { LIBCONFIG_SYNTAX } from "./libconf/edit.ts";
import { type Format, parseAs, parseDocument } from "./load.ts";
import { descend, lookup, noSuchSetting, removePath, setPath, splitPath } from "./path.ts";
import { readSource } from "./source.ts";
import { TOML_SYNTAX } from "./toml/edit.ts";
import { fingerprint, type Group, isScalar, type Node } from "./tree.ts";

const SYNTAXES: Partial<Record<Format, Syntax>> = { libconfig: LIBCONFIG_SYNTAX, toml: TOML_SYNTAX };

/** A value as typed on a command line: a literal of the file's format, or else a string. */
function typedValue(typed: string, format: Format, old: Node | undefined, file: string): Node {
  const at = { file, line: old?.line ?? 1 };
  const parsed = typed.includes("@include")
    ? undefined
    : attempt(() => parseAs(format, `value = ${typed}\n`, file).root);
  const literal = parsed instanceof OsdError || parsed?.entries.size !== 1 ? undefined : parsed.entries.get("value");
  const commented = literal?.span && typed.slice(literal.span.end - "value = ".length).trim() !== "";
  if (!literal || commented || (old?.kind === "string" && isScalar(literal) && literal.kind !== "string")) {
    return { kind: "string", value: typed, ...at };
  }
  if (literal.kind !== "integer") return literal;
  if (old?.kind === "float") return { kind: "float", value: Number(literal.value), ...at };
  return { ...literal, wide: literal.wide || (old?.kind === "integer" && old.wide) };
}

/** With no `typed` value, removes the setting. */
export function editText(text: string, file: string, path: string, typed?: string): string {
  const { format, root } = parseDocument(text, file);
  const steps = splitPath(path);
  const syntax = SYNTAXES[format];
  const refuse = (why: string): OsdError => new OsdError("config", `${file}: ${why}, so the file is left as it is`);
  if (!syntax) throw refuse("only libconfig and TOML files can be edited");
  const { last } = descend(root, steps);
  if (last.file !== file) throw refuse(`${quote(path)} belongs to the included file ${last.file}`);
  const expected: Group = parseAs(format, text, file).root;
  let edited: string | undefined;
  if (typed === undefined) {
    if (!removePath(expected, path)) throw noSuchSetting(root, path);
    edited = unsetInText(syntax, text, root, steps);
  } else {
    const value = typedValue(typed, format, lookup(root, path), file);
    setPath(expected, path, value);
    edited = setInText(syntax, text, root, steps, value);
  }
  const result = attempt(() => parseAs(format, edited ?? "", file).root);
  if (edited === undefined || result instanceof OsdError || fingerprint(result) !== fingerprint(expected)) {
    throw refuse(`${quote(path)} cannot be changed without losing the layout`);
  }
  return edited;
}

/** Setting a value in a file that does not exist makes it. */
export function editFile(file: string, path: string, typed?: string): void {
  const fresh = typed !== undefined && !status(file);
  const source = fresh ? ({ text: "", encoding: "utf-8", byteOrderMark: false } as const) : readSource(file);
  replaceFile(file, encodeFile({ ...source, text: editText(source.text, file, path, typed) }));
}
