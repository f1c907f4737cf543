import { attempt, OsdError } from "../system/error.ts";
import { parseIni } from "./ini.ts";
import { parseLibconfig } from "./libconf/parse.ts";
import { readSource } from "./source.ts";
import { parseToml } from "./toml/parse.ts";
import type { Group } from "./tree.ts";

export type Format = "toml" | "libconfig" | "ini";

export interface Document {
  format: Format;
  root: Group;
}

const EXTENSIONS: Record<string, Format> = { toml: "toml", cfg: "libconfig", ini: "ini" };

export function parseAs(format: Format, text: string, file: string, onInclude?: (path: string) => void): Group {
  if (format === "libconfig") return parseLibconfig(text, { file, onInclude });
  return format === "toml" ? parseToml(text, file) : parseIni(text, file);
}

/** The format is that of the file's ending. With another ending, it is the one that reads the text. */
export function parseDocument(text: string, file: string, onInclude?: (path: string) => void): Document {
  const ending = file.slice(file.lastIndexOf(".") + 1).toLowerCase();
  const parse = (format: Format): Document => ({ format, root: parseAs(format, text, file, onInclude) });
  const named = Object.hasOwn(EXTENSIONS, ending) ? EXTENSIONS[ending] : undefined;
  if (named) return parse(named);
  const [likely, other]: [Format, Format] = /^[ \t]*\[/m.test(text) ? ["toml", "libconfig"] : ["libconfig", "toml"];
  const first = attempt(() => parse(likely));
  if (!(first instanceof OsdError)) return first;
  const second = attempt(() => parse(other));
  if (second instanceof OsdError) throw first;
  return second;
}

export function loadDocument(path: string, onInclude?: (path: string) => void): Document {
  return parseDocument(readSource(path).text, path, onInclude);
}
