import type { Kind } from "./component.ts";
import { battery } from "./components/battery.ts";
import { clock } from "./components/clock.ts";
import { command } from "./components/command.ts";
import { control } from "./components/control.ts";
import { text } from "./components/text.ts";
import { title } from "./components/title.ts";
import { workspaces } from "./components/workspaces.ts";
import { knownControls } from "./controls.ts";

/** Its options are those that its own keys read, which no type can say of a whole table. */
export type AnyKind = Kind<Record<string, unknown>>;

const KINDS = { text, clock, time: clock, workspaces, title, battery, command };

export const TEXT = text as unknown as AnyKind;

/** `name` is in lower case. */
export function kindNamed(name: string): AnyKind | undefined {
  const kind = Object.hasOwn(KINDS, name) ? KINDS[name as keyof typeof KINDS] : knownControls().has(name) && control;
  return (kind || undefined) as AnyKind | undefined;
}

export const kindNames = (): string[] => [...Object.keys(KINDS), ...knownControls().keys()];
