// A media player, through playerctl, which can reach a bus that we cannot.
import { delay } from "../../system/loop.ts";
import type { Backend, Open, State } from "../backend.ts";
import { execute, type ProgramResult, succeeded } from "../execute.ts";
import { ANY_PLAYER, parsePlayerList } from "../player-list.ts";
import { statusAfter } from "../steps.ts";

/** A player reports its new track a moment after it is told to change. */
const SKIP_MS = 250;

export const open: Open = ({ name, subject }, context): Backend => {
  const { preferred, ignored } = parsePlayerList(context.device, subject);
  const wanted = preferred.map((each) => (each === ANY_PLAYER ? "%any" : each)).join(",");
  const choice = [
    ...(wanted === "%any" ? [] : [`--player=${wanted}`]),
    ...(ignored.length ? [`--ignore-player=${ignored.join(",")}`] : []),
  ];
  // Words must come back in UTF-8 even where a key binding has no locale.
  const playerctl = (...words: string[]): Promise<ProgramResult> =>
    execute(["playerctl", ...choice, ...words], context, { LC_ALL: "C.UTF-8" });

  async function read(): Promise<State> {
    const printed = succeeded(await playerctl("status"))
      .stdout.trim()
      .toLowerCase();
    const status = printed === "playing" || printed === "paused" ? printed : "stopped";
    const words = (await playerctl("metadata", "--format", "{{artist}}\n{{title}}")).stdout.split("\n");
    return { units: 0, full: 100, muted: false, track: { status, words } };
  }

  return {
    name,
    devices: async () => [],
    read,
    async play(actions, from) {
      for (const action of actions) succeeded(await playerctl(action.replace("_", "-")));
      if (actions.some((action) => action === "next" || action === "previous")) {
        await delay(SKIP_MS);
        return read();
      }
      return { ...from, track: from.track && { ...from.track, status: statusAfter(from.track.status, actions) } };
    },
  };
};
