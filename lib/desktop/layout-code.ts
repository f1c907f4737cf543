// Compositors report a layout's long name only. XKB's own list maps it to the short code.
import { attempt, OsdError } from "../system/error.ts";
import { readFile } from "../system/files.ts";
import { lazy } from "../system/lazy.ts";
import { env } from "../system/paths.ts";

const MAX_LIST_BYTES = 2 ** 20;

const codes = lazy((): Map<string, string> => {
  const list = attempt(() =>
    readFile(`${env("XKB_CONFIG_ROOT") ?? "/usr/share/X11/xkb"}/rules/evdev.lst`, MAX_LIST_BYTES),
  );
  const sections = list instanceof OsdError ? [] : list.toString().split(/^! /m);
  const pairs = (section: string, line: RegExp): [string, string][] =>
    [...(sections.find((each) => each.startsWith(section))?.matchAll(line) ?? [])].map(([, code = "", name = ""]) => [
      name,
      code,
    ]);
  return new Map([...pairs("variant", /^ +\S+ +(\S+): (.+)$/gm), ...pairs("layout", /^ +(\S+) +(.+)$/gm)]);
});

/** "us" for "English (US)". A name that XKB does not list gives its first two letters. */
export const layoutCode = (name: string): string => codes().get(name) ?? [...name].slice(0, 2).join("").toLowerCase();
