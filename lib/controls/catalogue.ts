// Every preset and control that can be named: the user's, then the built-in ones.

import { BUILT_IN_COMMANDS } from "#built-in-commands";
import { didYouMean } from "../input/suggest.ts";
import { type Action, type ControlSettings, kindInfo, type Preset, type PressSettings } from "../settings/commands.ts";
import { BUILT_IN } from "../settings/locations.ts";
import { OsdError, quote } from "../system/error.ts";

/** Every control has presets of its name and these endings, without their being written out. */
const IMPLIED: Record<string, { action: Action; verb: string }> = {
  up: { action: "up", verb: "Raise" },
  down: { action: "down", verb: "Lower" },
  set: { action: "set", verb: "Set" },
  show: { action: "show", verb: "Show" },
  mute: { action: "toggle", verb: "Mute or unmute" },
  mute_on: { action: "mute", verb: "Mute" },
  mute_off: { action: "unmute", verb: "Unmute" },
};

function impliedPreset({ name: control }: ControlSettings, ending: string): Preset | undefined {
  const { action, verb } = IMPLIED[ending] ?? {};
  const description = `${verb} ${control}`;
  return (
    action && {
      name: `${control}_${ending}`,
      description,
      control,
      action,
      args: [],
      delay: 0,
      file: BUILT_IN,
      line: 1,
    }
  );
}

/** Those of a control's implied presets that one of its back ends can carry out. */
function impliedPresets(control: ControlSettings): Preset[] {
  const { backends, readOnly } = control;
  const sets = !readOnly && backends.some(({ kind, set }) => set || kindInfo(kind).level);
  const mutes = backends.some(({ kind, subject, toggle }) => toggle || (kind === "pulse" && subject !== "balance"));
  const isPossible = (ending: string): boolean => ending === "show" || (ending.startsWith("mute") ? mutes : sets);
  return Object.keys(IMPLIED)
    .filter(isPossible)
    .flatMap((ending) => impliedPreset(control, ending) ?? []);
}

/** The first of each name. */
function uniqueByName<T extends { name: string }>(all: readonly T[]): T[] {
  const byName = new Map<string, T>();
  for (const each of all) if (!byName.has(each.name)) byName.set(each.name, each);
  return [...byName.values()];
}

export class Catalogue {
  private readonly own: PressSettings;

  constructor(own: PressSettings) {
    const tuned = (name: string): string | undefined =>
      BUILT_IN_COMMANDS.controls.find((each) => each.name === name.toLowerCase())?.name;
    const controls = own.controls.map((control) =>
      control.backends.length ? control : { ...control, name: tuned(control.name) ?? control.name },
    );
    this.own = { ...own, controls };
  }

  presets(): Preset[] {
    const written = this.all((file) => file.commands);
    const own = this.own.controls.filter(({ backends }) => backends.length).flatMap(impliedPresets);
    return uniqueByName([...written, ...own]);
  }

  controls(): ControlSettings[] {
    return this.all((file) => file.controls).map((control) => this.completed(control));
  }

  preset(name: string): Preset {
    return this.find(
      "preset",
      name,
      (file) => file.commands,
      () => this.implied(name),
      () => this.controls().flatMap(impliedPresets),
    );
  }

  control(name: string): ControlSettings {
    return this.completed(this.find("control", name, (file) => file.controls));
  }

  /** A control with no back ends only tunes the built-in one of its name. */
  private completed(control: ControlSettings): ControlSettings {
    const base = control.backends.length
      ? undefined
      : BUILT_IN_COMMANDS.controls.find(({ name }) => name === control.name);
    if (!base) return control;
    const events = control.events.length ? control.events : base.events;
    return { ...base, ...control, ownLimit: control.limit !== undefined, backends: base.backends, events };
  }

  private implied(name: string): Preset | undefined {
    const [, control, ending = ""] = /^(.+?)_(up|down|set|show|mute|mute_on|mute_off)$/.exec(name) ?? [];
    const found = this.controls().find((each) => each.name === control);
    return found && impliedPreset(found, ending);
  }

  private all<T extends { name: string }>(pick: (file: PressSettings) => T[]): T[] {
    return uniqueByName([this.own, BUILT_IN_COMMANDS].flatMap(pick));
  }

  private find<T extends { name: string }>(
    kind: string,
    name: string,
    pick: (file: PressSettings) => T[],
    otherwise?: () => T | undefined,
    unwritten?: () => T[],
  ): T {
    const found =
      pick(this.own).find((each) => each.name === name) ??
      pick(BUILT_IN_COMMANDS).find((each) => each.name === name) ??
      this.all(pick).find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
      otherwise?.();
    if (found) return found;
    const names = this.all(pick).map((each) => each.name);
    const hint = didYouMean(name, [...names, ...(unwritten?.() ?? []).map((each) => each.name)]);
    throw new OsdError("argument", `unknown ${kind} ${quote(name)}${hint || `; choose from ${names.join(", ")}`}`);
  }
}
