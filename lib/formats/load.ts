import { attempt, OsdError } from "../system/error.ts";
import { parseIni } from "./ini.ts";
import { parseLibconfig } from "./libconf/parse.ts";
import { parseToml } from "./toml/parse.ts";
import { fingerprint, type Group, type ParseWarning } from "./tree.ts";
import { parseYaml } from "./yaml/parse.ts";

export type Format = "toml" | "libconfig" | "ini" | "yaml" | "json";

export interface Document {
  format: Format;
  root: Group;
  remarks?: ParseWarning[];
}

type OnInclude = (path: string) => void;

const ENDINGS = new Map<string, Format>([
  ["toml", "toml"],
  ["cfg", "libconfig"],
  ["ini", "ini"],
  ["yml", "yaml"],
  ["yaml", "yaml"],
  ["json", "json"],
]);

export function parseAs(format: Format, text: string, file: string, onInclude?: OnInclude): Document {
  if (format === "yaml" || format === "json") return { format, ...parseYaml(text, file, format) };
  if (format === "libconfig") return { format, root: parseLibconfig(text, { file, onInclude }) };
  return { format, root: format === "toml" ? parseToml(text, file) : parseIni(text, file) };
}

function parseTomlOrLibconfig(text: string, file: string, onInclude?: OnInclude): Document | OsdError {
  const [likely, other]: [Format, Format] = /^[ \t]*\[/m.test(text) ? ["toml", "libconfig"] : ["libconfig", "toml"];
  const first = attempt(() => parseAs(likely, text, file, onInclude));
  if (!(first instanceof OsdError)) return first;
  const second = attempt(() => parseAs(other, text, file, onInclude));
  return second instanceof OsdError ? first : second;
}

/** The file's extension decides the format. With an unknown one, TOML and libconfig are tried. */
export function parseDocument(text: string, file: string, onInclude?: OnInclude): Document {
  const named = ENDINGS.get(file.slice(file.lastIndexOf(".") + 1).toLowerCase());
  if (named && named !== "yaml" && named !== "json") return parseAs(named, text, file, onInclude);
  const guessed = parseTomlOrLibconfig(text, file, onInclude);
  if (!named) {
    if (guessed instanceof OsdError) throw guessed;
    return guessed;
  }
  if (guessed instanceof OsdError) return parseAs(named, text, file);
  // TOML and libconfig are accepted under any name. They win where YAML would read `a: 1;` as a string.
  const asNamed = attempt(() => parseAs(named, text, file));
  return asNamed instanceof OsdError || fingerprint(asNamed.root) !== fingerprint(guessed.root) ? guessed : asNamed;
}
