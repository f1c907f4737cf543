import type { Kind } from "./component.ts";
import { battery } from "./components/battery.ts";
import { clock } from "./components/clock.ts";
import { command } from "./components/command.ts";
import { control } from "./components/control.ts";
import { cpu } from "./components/cpu.ts";
import { disk } from "./components/disk.ts";
import { layout } from "./components/layout.ts";
import { memory } from "./components/memory.ts";
import { mode } from "./components/mode.ts";
import { network } from "./components/network.ts";
import { notices } from "./components/notices.ts";
import { temperature } from "./components/temperature.ts";
import { text } from "./components/text.ts";
import { title } from "./components/title.ts";
import { workspaces } from "./components/workspaces.ts";

/** A kind's options are those that its own keys read, which no type can say of a whole table. */
export type AnyKind = Kind<Record<string, unknown>, unknown>;

/** By the `name` that chooses them. */
export const KINDS = {
  text,
  workspaces,
  title,
  mode,
  layout,
  notices,
  clock,
  time: clock,
  cpu,
  memory,
  temperature,
  disk,
  network,
  battery,
  command,
} as unknown as Record<string, AnyKind> & Record<"text" | "command", AnyKind>;

/** The kind for the name of any control, such as `volume`. */
export const CONTROL_KIND = control as unknown as AnyKind;
