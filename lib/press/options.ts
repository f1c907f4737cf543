// The options of `osd brt`, once they are parsed.
import type { CardOptions } from "../client/protocol.ts";
import type { Tuning } from "../settings/commands.ts";

export interface PressOptions extends Tuning, CardOptions {
  style?: string;
  timeout?: number;
  debug?: boolean;
  quiet?: boolean;
}

/** Undefined for words that ask for something other than a press on screen, such as `--list`. Bad ones throw. */
export type ParsePress = (words: readonly string[]) => { name: string; options: PressOptions } | undefined;
