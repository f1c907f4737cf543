// The keys that a sway or i3 config binds. Neither can list its bindings, so we read the files as they do.
import type { I3Connection } from "../desktop/i3/connection.ts";
import { fieldsOf, stringOf } from "../desktop/json.ts";
import { decodeBytes } from "../input/decode.ts";
import { parseShortcut, type Shortcut, sameShortcut } from "../input/shortcut.ts";
import { attempt, OsdError } from "../system/error.ts";
import { folderOf, listFolder, readFile, realPath, status } from "../system/files.ts";
import { env, expandPath } from "../system/paths.ts";
import { usualKeyWithCode } from "./table.ts";

const MAX_FILES = 256;
const MAX_FILE_BYTES = 2 ** 20;
const MAX_LINE_LENGTH = 4096;
const MAX_NESTING = 8;

/** The paths that a pattern with `*` and `?` matches. */
function glob(pattern: string): string[] {
  const descend = (folders: string[], part: string): string[] => {
    if (!/[*?]/.test(part)) return folders.map((folder) => `${folder}/${part}`);
    const source = part
      .replace(/[^\w*?]/g, "\\$&")
      .replace(/\*+/g, ".*")
      .replaceAll("?", ".");
    const matcher = new RegExp(`^(?!\\.)${source}$`);
    const inside = (folder: string): string[] =>
      listFolder(folder || "/").flatMap((name) => (matcher.test(name) ? [`${folder}/${name}`] : []));
    return folders.flatMap(inside).slice(0, MAX_FILES);
  };
  return pattern.split("/").filter(Boolean).reduce(descend, [""]);
}

/**
 * The files that an `include` names. We run no command in it. Fedora's config passes its patterns to one, so the
 * words after a command's name are taken as patterns too.
 */
function includedFiles(argument: string, from: string): string[] {
  const withDefaults = argument.replace(
    /\$\{(\w+):-([^}]*)\}/g,
    (_, name: string, other: string) => env(name) ?? other,
  );
  const patterns = withDefaults.replace(/^'?\$\(\S+(.*)\)'?$/, "$1").match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  return patterns
    .map((pattern) => expandPath(pattern.replace(/["']/g, "")))
    .flatMap((path) => glob(path.startsWith("/") ? path : `${folderOf(from)}/${path}`));
}

/** A config's commands, each with the headings of its blocks before it: `bindsym {` and `a b` give `bindsym a b`. */
function commandsOf(text: string): string[] {
  const lines = text
    .split(/\r?\n/)
    .map((line) => line.trim())
    .filter((line) => line && !line.startsWith("#"))
    .join("\n")
    .replaceAll("\\\n", " ")
    .replace(/\n\{$/gm, " {")
    .split("\n");
  const headings: string[] = [];
  return lines.flatMap((line) => {
    if (line === "}") headings.pop();
    else if (line.endsWith("{")) headings.push(line.slice(0, -1));
    else return [[...headings.slice(0, MAX_NESTING), line].join(" ").slice(0, MAX_LINE_LENGTH)];
    return [];
  });
}

/** Undefined for a key code that is not one of the usual keys. */
function shortcutOf(combination: string, byCode: boolean): Shortcut | undefined {
  const shortcut = parseShortcut(combination.replace(/(Group\d|Mode_switch)\+/gi, ""));
  if (!shortcut || !byCode) return shortcut;
  const key = usualKeyWithCode(Number(shortcut.key));
  return key === undefined ? undefined : { ...shortcut, key };
}

/** The shortcuts of the default mode. `text` is the main config as it was loaded, and `file` its path. */
export function boundInConfig(text: string, file: string): Shortcut[] {
  const variables = new Map<string, string>();
  const seen = new Set([realPath(file)]);
  let bound: Shortcut[] = [];

  // Of two names where one starts the other, the longer wins.
  const expand = (line: string): string =>
    [...variables]
      .sort(([a], [b]) => b.length - a.length)
      .reduce((result, [name, value]) => result.replaceAll(name, () => value).slice(0, MAX_LINE_LENGTH), line);

  function include(path: string): void {
    const real = realPath(path);
    if (seen.has(real) || seen.size > MAX_FILES || status(path)?.kind !== "file") return;
    seen.add(real);
    const bytes = attempt(() => readFile(path, MAX_FILE_BYTES));
    if (!(bytes instanceof OsdError)) read(decodeBytes(bytes), path);
  }

  function read(config: string, from: string): void {
    for (const written of commandsOf(config)) {
      const [, name, value = ""] = /^set\s+(\$\S+)\s+(.*)/i.exec(written) ?? [];
      if (name !== undefined) {
        variables.set(name, expand(value).replace(/^"(.*)"$/, "$1"));
        continue;
      }
      const line = (written.includes("$") ? expand(written) : written).replace(/^mode\s+["']?default["']?\s+/i, "");
      const [verb = "", ...rest] = line.split(/\s+/);
      if (verb.toLowerCase() === "include") includedFiles(rest.join(" "), from).forEach(include);
      const [, unbind, kind] = /^(un)?bind(sym|code)$/.exec(verb.toLowerCase()) ?? [];
      const combination = rest.find((word) => !word.startsWith("--"))?.replace(/["']/g, "");
      const shortcut = kind && combination ? shortcutOf(combination, kind === "code") : undefined;
      if (shortcut) bound = unbind ? bound.filter((each) => !sameShortcut(each, shortcut)) : [...bound, shortcut];
    }
  }

  read(text, file);
  return bound;
}

/** The shortcuts that the config of a running sway or i3 binds. */
export async function configuredShortcuts(connection: I3Connection): Promise<Shortcut[]> {
  const [config, version] = await Promise.all([connection.request("config"), connection.request("version")]);
  const file = stringOf(fieldsOf(version).loaded_config_file_name) ?? "";
  return boundInConfig(stringOf(fieldsOf(config).config) ?? "", file);
}
