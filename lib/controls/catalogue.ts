// Every preset and control that can be named: the user's, then the built-in ones.

import { BUILT_IN_COMMANDS } from "#built-in-commands";
import { didYouMean } from "../input/suggest.ts";
import type { Action, Control, Preset, PressSettings } from "../settings/commands.ts";
import { BUILT_IN } from "../settings/locations.ts";
import { OsdError, quote } from "../system/error.ts";

/** Every control has presets of its name and these endings, without their being written out. */
const IMPLIED_ACTIONS: Record<string, Action> = {
  up: "up",
  down: "down",
  set: "set",
  show: "show",
  mute: "toggle",
  mute_on: "mute",
  mute_off: "unmute",
};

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
    return this.all((file) => file.commands);
  }

  controls(): Control[] {
    return this.all((file) => file.controls).map((control) => this.completed(control));
  }

  preset(name: string): Preset {
    return this.find(
      "preset",
      name,
      (file) => file.commands,
      () => this.implied(name),
    );
  }

  control(name: string): Control {
    return this.completed(this.find("control", name, (file) => file.controls));
  }

  /** A control with no back ends only tunes the built-in one of its name. */
  private completed(control: Control): Control {
    const base = control.backends.length
      ? undefined
      : BUILT_IN_COMMANDS.controls.find(({ name }) => name === control.name);
    if (!base) return control;
    const events = control.events.length ? control.events : base.events;
    return { ...base, ...control, ownLimit: control.limit !== undefined, backends: base.backends, events };
  }

  private implied(name: string): Preset | undefined {
    const [, control, ending = ""] = /^(.+?)_(up|down|set|show|mute|mute_on|mute_off)$/.exec(name) ?? [];
    const action = IMPLIED_ACTIONS[ending];
    if (!action || !this.controls().some((each) => each.name === control)) return undefined;
    return { name, control, action, args: [], delay: 0, file: BUILT_IN, line: 1 };
  }

  private all<T extends { name: string }>(pick: (file: PressSettings) => T[]): T[] {
    const byName = new Map<string, T>();
    for (const each of [this.own, BUILT_IN_COMMANDS].flatMap(pick))
      if (!byName.has(each.name)) byName.set(each.name, each);
    return [...byName.values()];
  }

  private find<T extends { name: string }>(
    kind: string,
    name: string,
    pick: (file: PressSettings) => T[],
    otherwise?: () => T | undefined,
  ): T {
    const found =
      pick(this.own).find((each) => each.name === name) ??
      pick(BUILT_IN_COMMANDS).find((each) => each.name === name) ??
      this.all(pick).find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
      otherwise?.();
    if (found) return found;
    const names = this.all(pick).map((each) => each.name);
    throw new OsdError(
      "argument",
      `unknown ${kind} ${quote(name)}${didYouMean(name, names) || `; choose from ${names.join(", ")}`}`,
    );
  }
}
