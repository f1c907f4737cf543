import type { Kind } from "./component.ts";
import { battery } from "./components/battery.ts";
import { clock } from "./components/clock.ts";
import { command } from "./components/command.ts";
import { text } from "./components/text.ts";
import { title } from "./components/title.ts";
import { workspaces } from "./components/workspaces.ts";

/** Its options are those that its own keys read, which no type can say of a whole table. */
export type AnyKind = Kind<Record<string, unknown>>;

/** By the `name` that chooses it. Any other name may be a control's. */
export const KINDS = { text, clock, time: clock, workspaces, title, battery, command } as unknown as Record<
  string,
  AnyKind
> & { text: AnyKind };
