// Do not disturb.
import { PAUSE_LEVELS, type PauseLevel, URGENCIES } from "../settings/rules.ts";
import { type Notice, urgencyOf } from "./notice.ts";

/** The latest time that a `Date` holds. */
export const MAX_TIME = 8.64e15;

export interface Pause {
  /** Undefined leaves it to the setting `pause_allow`. */
  allow?: PauseLevel;
  /** When it ends by itself, in ms since 1970. */
  until?: number;
}

export function passesPause(notice: Notice, level: PauseLevel): boolean {
  return (
    notice.policy.ignorePause || (level !== "none" && URGENCIES.indexOf(urgencyOf(notice)) >= URGENCIES.indexOf(level))
  );
}

/** From a request or a file. A field of the wrong type counts as absent. */
export function readPause({ allow, until }: Record<string, unknown>): Pause {
  return {
    allow: PAUSE_LEVELS.find((level) => level === allow),
    until: typeof until === "number" && Number.isInteger(until) && until > 0 && until < MAX_TIME ? until : undefined,
  };
}
