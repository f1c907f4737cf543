// Every preset and control that can be named: the user's, then the built-in ones.

import { didYouMean } from "../input/suggest.ts";
import { presetFiles } from "../settings/builtin.ts";
import type { Control, Preset } from "../settings/commands.ts";
import { readTree } from "../settings/settings.ts";
import { OsdError, quote } from "../system/error.ts";
import { lazy } from "../system/ffi.ts";

type Definitions = { commands: Preset[]; controls: Control[] };

export class Catalogue {
  private readonly own: Definitions;
  private readonly builtIn = presetFiles("commands").map(({ name, parse }) => ({
    name,
    read: lazy(() => readTree(parse(), []).settings),
  }));

  constructor(own: Definitions) {
    this.own = own;
  }

  presets(): Preset[] {
    return this.all((file) => file.commands);
  }

  controls(): Control[] {
    return this.all((file) => file.controls);
  }

  preset(name: string): Preset {
    return this.find("preset", name, (file) => file.commands);
  }

  control(name: string): Control {
    return this.find("control", name, (file) => file.controls);
  }

  private all<T extends { name: string }>(pick: (file: Definitions) => T[]): T[] {
    const byName = new Map<string, T>();
    for (const each of [this.own, ...this.builtIn.map((file) => file.read())].flatMap(pick))
      if (!byName.has(each.name)) byName.set(each.name, each);
    return [...byName.values()];
  }

  /** A key press parses only the built-in file whose name its own starts with, if that has it. */
  private find<T extends { name: string }>(kind: string, name: string, pick: (file: Definitions) => T[]): T {
    const exact = (each: T): boolean => each.name === name;
    const likely = this.builtIn.find((file) => name.startsWith(file.name));
    const found =
      pick(this.own).find(exact) ??
      (likely && pick(likely.read()).find(exact)) ??
      this.all(pick).find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (found) return found;
    const names = this.all(pick).map((each) => each.name);
    throw new OsdError(
      "argument",
      `unknown ${kind} ${quote(name)}${didYouMean(name, names) || `; choose from ${names.join(", ")}`}`,
    );
  }
}
