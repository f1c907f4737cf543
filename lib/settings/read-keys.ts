// The settings of the daemon's keys, and of the cards that show with no key.
import type { Node, Position } from "../formats/tree.ts";
import { parseShortcut, type Shortcut } from "../input/shortcut.ts";
import { splitWords } from "../input/words.ts";
import { attempt, OsdError } from "../system/error.ts";
import { flag, key, lacks, listOf, number, parsed, type Readers, record, text, Unfit, words } from "./read.ts";

/** An entry of the table of keys. */
export interface KeySetting extends Position {
  key: Shortcut;
  /** The words after `osd`. With none, the key is not bound. */
  run: string[];
  repeat?: boolean;
}

export interface KeySettings {
  /** It is a list, so a group called `keys` is still a style. */
  keys?: KeySetting[];
  /** The cards that `--watch` shows. */
  watch?: string[];
  /** Play a sound after a step of the volume. */
  feedback?: boolean;
  /** Per cent. */
  batteryLow?: number;
  batteryCritical?: number;
}

function command(node: Node): string[] {
  const all = node.kind === "string" ? attempt(() => splitWords(text(node))) : words(node);
  if (all instanceof OsdError) throw new Unfit("a short command whose quotes are closed");
  const run = all[0] === "osd" ? all.slice(1) : all;
  if (all.length === 0 || (run.length > 1 && (run[0] === "brt" || run[0] === "notices"))) return run;
  throw new Unfit('a command of osd brt or osd notices, such as "osd brt volume_up", or ""');
}

const readKeys = listOf(
  record<Partial<KeySetting>>({
    key: key(
      parsed(parseShortcut, 'a key such as "XF86AudioMute" or "Super+Shift+F9"'),
      "The key, after any modifiers",
    ),
    run: key(command, 'What it does; "" leaves the key unbound', { type: "a command of osd brt or osd notices" }),
    repeat: key(flag, "Act again while the key is held", { default: "true for a preset that ends in _up or _down" }),
  }),
  {},
  ({ key, run, repeat }, node, problems): KeySetting | undefined =>
    key && run ? { key, run, repeat, file: node.file, line: node.line } : lacks(problems, node, key ? "run" : "a key"),
);

export const DEFAULT_BATTERY_LOW = 15;
export const DEFAULT_BATTERY_CRITICAL = 5;

export const KEY_SETTINGS: Readers<KeySettings> = {
  keys: key(
    (node, _current, problems) => readKeys(node, [], problems),
    "Changes to the keys that osd daemon --keys binds",
    readKeys.info,
  ),
  watch: key(words, "The cards that osd daemon --watch shows", { default: "all that are built in" }),
  feedback: key(flag, "Play the desktop's volume-change sound after a step of the volume", { default: "false" }),
  batteryLow: key(number(0, 100), "The charge in per cent at which the battery's card warns", {
    default: `${DEFAULT_BATTERY_LOW}`,
  }),
  batteryCritical: key(number(0, 100), "The charge in per cent at which that warning stays on screen", {
    default: `${DEFAULT_BATTERY_CRITICAL}`,
  }),
};
