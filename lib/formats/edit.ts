// Sets and unsets values in a file's text. Each result is parsed again and compared, so a wrong edit is never saved.
import { attempt, OsdError, quote } from "../system/error.ts";
import { requireWritable } from "./convert.ts";
import { containsComment, type Syntax, setInText, unsetInText } from "./editor.ts";
import { LIBCONFIG_SYNTAX } from "./libconf/edit.ts";
import { type Format, parseAs, parseDocument } from "./load.ts";
import { changed, descend, lookup, nested, noSuchSetting } from "./path.ts";
import { TOML_SYNTAX } from "./toml/edit.ts";
import { fingerprint, type Group, isUniform, type Node } from "./tree.ts";
import { yamlSyntax } from "./yaml/edit.ts";

const SYNTAXES: Partial<Record<Format, Syntax>> = {
  libconfig: LIBCONFIG_SYNTAX,
  toml: TOML_SYNTAX,
  yaml: yamlSyntax("yaml"),
  json: yamlSyntax("json"),
};

export const editRefused = (file: string, why: string): OsdError =>
  new OsdError("config", `${file}: ${why}${why.endsWith("?") ? " The" : ", so the"} file is left as it is`);

/** Parses a command-line argument as one value of a format. Undefined if it is not one. */
export function literalIn(format: Format, typed: string, file: string): Node | undefined {
  const yaml = format === "yaml" || format === "json";
  // YAML accepts almost any text, and would read `Note: this` as a group.
  if (typed.includes("@include") || (yaml && !/^["'[{]|^\S+$/.test(typed))) return undefined;
  const key = yaml ? "value: " : "value = ";
  const parsed = attempt(() => parseAs(yaml ? "yaml" : format, `${key}${typed}\n`, file).root);
  const literal = parsed instanceof OsdError || parsed.entries.size !== 1 ? undefined : parsed.entries.get("value");
  if (!literal?.span || (key + typed.trimEnd()).length !== literal.span.end) return undefined;
  return literal.kind === "string" && !/^["']/.test(typed) ? undefined : literal;
}

/** A file's text. `set` and `unset` return an edited copy. */
export class Editable {
  readonly format: Format;
  readonly root: Group;
  private readonly text: string;
  private readonly file: string;
  private readonly syntax: Syntax;

  constructor(text: string, file: string) {
    const { format, root } = parseDocument(text, file);
    const syntax = SYNTAXES[format];
    if (!syntax) throw editRefused(file, "only TOML, libconfig, YAML and JSON files can be edited");
    [this.format, this.root, this.text, this.file, this.syntax] = [format, root, text, file, syntax];
  }

  /** Makes the groups on the way, or a list where the step is 0. The index after a list's last item appends. */
  set(steps: string[], value: Node): string {
    const expected = changed(this.root, steps, value);
    const { last, missing } = this.find(steps);
    if (missing.length === 0 && containsComment(this.syntax, this.text, last))
      throw editRefused(this.file, `the comments inside ${quote(steps.join("."))} would be lost`);
    const parent = lookup(expected, steps.slice(0, -1));
    if (this.format === "libconfig" && parent?.kind === "array" && !isUniform(parent.items))
      throw editRefused(this.file, "an array holds single values of one type");
    const list = missing.indexOf("0", 1);
    const named = list < 0 ? steps : steps.slice(0, list - missing.length);
    const node = nested(steps.slice(named.length), value);
    requireWritable(this.syntax.target, nested(missing.slice(1), value), missing[0]);
    return this.verified(setInText(this.syntax, this.text, this.root, named, node), expected, steps);
  }

  unset(steps: string[]): string {
    if (steps.length === 0 || this.find(steps).missing.length) throw noSuchSetting(this.root, steps);
    return this.verified(unsetInText(this.syntax, this.text, this.root, steps), changed(this.root, steps), steps);
  }

  private find(steps: string[]): { last: Node; missing: string[] } {
    const found = descend(this.root, steps);
    if (found.last.file === this.file) return found;
    throw editRefused(this.file, `${quote(steps.join("."))} belongs to the included file ${found.last.file}`);
  }

  private verified(edited: string | undefined, expected: Group, steps: string[]): string {
    const result = attempt(() => parseDocument(edited ?? "", this.file).root);
    if (edited !== undefined && !(result instanceof OsdError) && fingerprint(result) === fingerprint(expected))
      return edited;
    throw editRefused(this.file, `${quote(steps.join("."))} cannot be changed without losing the layout`);
  }
}
