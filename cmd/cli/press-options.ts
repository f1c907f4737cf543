// The options of `osd brt`, which the daemon reads too.
import { asText } from "../../lib/input/decode.ts";
import { LEVEL, STEP } from "../../lib/input/ranges.ts";
import { parseArguments, usageError } from "../../lib/options/getopt.ts";
import { since, type Values } from "../../lib/options/option.ts";
import { decimal, milliseconds, styleName, text } from "../../lib/options/types.ts";
import type { ParsePress } from "../../lib/press/options.ts";
import { allOptions } from "./command.ts";
import { CONFIG_OPTION } from "./config-option.ts";
import { DEVICE_OPTIONS } from "./device-options.ts";
import { DISPLAY_OPTIONS } from "./display-options.ts";
import { NAMES_OPTION } from "./output.ts";

const PLAYERS = { ...text("NAMES"), complete: { namesFrom: "brt --devices media_player" } };

export const PRESS_OPTIONS = {
  ...CONFIG_OPTION,
  ...since("older tool", {
    debug: { short: "d", help: "Say what is run and what it prints" },
    quiet: { short: "q", help: "Print no warnings" },
    version: { short: "V", help: "Show the version" },
  }),
  step: { type: decimal("PERCENT", ...STEP), help: "How far up and down move (default 5)" },
  limit: { type: decimal("PERCENT", ...LEVEL), help: "Where up stops (default 100)" },
  ...since("0.2", {
    min: { type: decimal("PERCENT", ...LEVEL), help: "Where down stops (default 0, and 1 for the screen)" },
    to: { type: decimal("PERCENT", ...LEVEL), help: "The level for volume_set and its like" },
    unmute: { help: "Raising the level unmutes it" },
    player: {
      type: PLAYERS,
      help: "The media players to use, in order of preference, such as spotify,mpv",
    },
    devices: { help: "List the devices of every control, or of the one named" },
  }),
  ...DEVICE_OPTIONS,
  ...since("0.3", {
    "ignore-player": { type: PLAYERS, help: "Media players that get no key, such as chromium" },
    style: { type: styleName, help: "Show the result in this style" },
    timeout: { type: milliseconds, help: "Hide the card after this long; 0 never does" },
  }),
  list: { help: "List the presets and where each comes from" },
  ...NAMES_OPTION,
  ...DISPLAY_OPTIONS,
} as const;

const NOT_A_PRESS = ["help", "version", "list", "names", "devices", "png"];

export function presetName([name, extra]: readonly string[]): string {
  if (name === undefined || extra !== undefined) throw usageError("name one preset; --list shows them");
  return name;
}

export const parsePress: ParsePress = (words) => {
  const { options, operands } = parseArguments(allOptions({ options: PRESS_OPTIONS }), words);
  if (NOT_A_PRESS.some((name) => name in options)) return undefined;
  return { name: asText(presetName(operands)), options: options as Values<typeof PRESS_OPTIONS> };
};
