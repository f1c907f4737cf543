// The table of keys as lines for the config of a compositor that lets no other program bind them.
import { formatShortcut, modifierNames } from "../input/shortcut.ts";
import { joinWords } from "../input/words.ts";
import { filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import { loadSettings } from "../settings/settings.ts";
import { env } from "../system/paths.ts";
import { waylandDisplay } from "../system/runtime.ts";
import { findKeySource } from "./desktop.ts";
import { type Binding, keyTable } from "./table.ts";

interface ConfigFormat {
  /** Matches XDG_CURRENT_DESKTOP. */
  desktop: string;
  /** Set by that compositor alone. */
  variable?: string;
  place: string;
  line(binding: Binding): string;
}

const command = ({ words }: Binding): string => joinWords(["osd", ...words]);
const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function niriLine(binding: Binding): string {
  const words = ["osd", ...binding.words].map((word) => JSON.stringify(word)).join(" ");
  return `${formatShortcut(binding)} allow-when-locked=true ${binding.repeat ? "" : "repeat=false "}{ spawn ${words}; }`;
}

function riverLine(binding: Binding): string {
  const modifiers = modifierNames(binding).join("+").replace("Ctrl", "Control") || "None";
  const map = `riverctl map ${binding.repeat ? "-repeat " : ""}$mode ${modifiers} ${binding.key}`;
  return `for mode in normal locked; do ${map} spawn ${joinWords([command(binding)])}; done`;
}

function labwcLine(binding: Binding): string {
  const letters = modifierNames(binding).map((name) => ({ Super: "W", Ctrl: "C", Alt: "A", Shift: "S" })[name] ?? name);
  const action = `<action name="Execute" command="${escapeXml(command(binding))}"/>`;
  return `<keybind key="${[...letters, binding.key].join("-")}" allowWhenLocked="yes">${action}</keybind>`;
}

const FORMATS: readonly ConfigFormat[] = [
  { desktop: "niri", variable: "NIRI_SOCKET", place: "binds in ~/.config/niri/config.kdl", line: niriLine },
  { desktop: "river", place: "~/.config/river/init", line: riverLine },
  { desktop: "labwc", variable: "LABWC_PID", place: "<keyboard> in ~/.config/labwc/rc.xml", line: labwcLine },
];

const ANY_DESKTOP: ConfigFormat = {
  desktop: "this desktop",
  place: "its keyboard shortcuts",
  line: (binding) => `${formatShortcut(binding).padEnd(22)} ${command(binding)}`,
};

/** The lines to add to this desktop's config, under a heading. Empty where the daemon can bind the keys itself. */
export function linesToAdd(config: string | undefined): string {
  if (findKeySource() || !waylandDisplay()) return "";
  const names = (env("XDG_CURRENT_DESKTOP") ?? "").toLowerCase().split(":");
  const { desktop, place, line } =
    FORMATS.find((format) => names.includes(format.desktop) || (format.variable && env(format.variable))) ??
    ANY_DESKTOP;
  const table = keyTable(loadSettings(filesInUse(searchFor(config, OWN_FILES)), []).keys);
  return [`osd cannot bind keys on ${desktop}. Add these to ${place}:`, ...table.map(line), ""].join("\n");
}
