// Which kind of component an entry of the panel's file means.
import { didYouMean } from "../input/suggest.ts";
import type { ControlSettings } from "../settings/commands.ts";
import type { Problem } from "../settings/read.ts";
import { quote } from "../system/error.ts";
import { type AnyKind, CONTROL_KIND, KINDS } from "./kinds.ts";

/** The controls that an entry may name. Asked only for a name that needs it, since it reads the user's config. */
export type ListControls = () => { own: readonly ControlSettings[]; all: readonly ControlSettings[] };

/** The names that release 0.2 knew. In a file of that time any other name may just label a text or a user's control. */
const FIRST_KINDS = ["text", "clock", "time", "workspaces", "title", "battery", "command"];
const FIRST_CONTROLS = ["volume", "mic", "brightness", "keyboard", "caps", "num_lock", "scroll_lock", "media_player"];

/** What Waybar, polybar and i3status call the same things, without a prefix such as `sway/`. */
const OTHER_NAMES: Record<string, string> = {
  volume: "pulseaudio wireplumber alsa sound audio",
  mic: "microphone",
  brightness: "backlight xbacklight",
  clock: "date datetime tztime",
  workspaces: "xworkspaces i3 bspwm tags desktops",
  title: "window xwindow",
  layout: "language xkeyboard",
  mode: "submap",
  cpu: "cpu_usage load",
  memory: "ram mem swap",
  temperature: "temp cpu_temperature thermal",
  disk: "fs filesystem disk_space storage",
  network: "net wifi wlan wireless eth ethernet",
  notices: "notification notifications dunst mako swaync bell",
  media_player: "mpris mpd media music player",
  caps: "keyboard-state capslock",
};

const kindOf = (name: string): AnyKind | undefined => (Object.hasOwn(KINDS, name) ? KINDS[name] : undefined);
const includes = (controls: readonly ControlSettings[], name: string): boolean =>
  controls.some((control) => control.name.toLowerCase() === name);

/** `name` is in lower case, and `has` says whether the entry has a key. */
export function chooseKind(name: string, has: (key: string) => boolean, controls: ListControls): AnyKind | undefined {
  if (FIRST_KINDS.includes(name)) return kindOf(name);
  if (FIRST_CONTROLS.includes(name) || includes(controls().own, name)) return CONTROL_KIND;
  if (has("text")) return KINDS.text;
  if (has("command")) return KINDS.command;
  return kindOf(name) ?? (includes(controls().all, name) ? CONTROL_KIND : undefined);
}

/** A slip of the finger fails a check. A component that another bar has is only warned about. */
export function describeUnknown(written: string, controls: ListControls): Pick<Problem, "severity" | "message"> {
  const unknown = `unknown component ${quote(written)}`;
  const name = written.toLowerCase();
  const bare = name.replace(/^(?!custom\/).*\/|#.*/g, "");
  const names = [...Object.keys(KINDS), ...controls().all.map((control) => control.name)];
  const ours = Object.keys(OTHER_NAMES).find((each) => OTHER_NAMES[each]?.split(" ").includes(bare));
  const same = ours ?? names.find((each) => each === bare);
  if (same) return { severity: "warning", message: `${unknown}; here it is called "${same}"` };
  const slip = didYouMean(name, names);
  if (slip) return { severity: "typo", message: unknown + slip };
  const others = Object.keys(KINDS).filter((each) => !["text", "time", "command"].includes(each));
  const advice = `give it a "command" to show a program's output, or use ${others.join(", ")} or a control`;
  return { severity: "warning", message: `${unknown}; ${advice}` };
}
