import type { Command } from "../../lib/options/command.ts";

export const SUMMARY = "an on-screen display for text, bars and key presses, on X11 and Wayland";

/** Each command is loaded only when it is the one that runs. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  cat: () => import("../cat.ts"),
  bar: () => import("../bar.ts"),
  brt: () => import("../brt.ts"),
  show: () => import("../show.ts"),
  watch: () => import("../watch.ts"),
  send: () => import("../send.ts"),
  serve: () => import("../serve.ts"),
  wob: () => import("../wob.ts"),
  styles: () => import("../styles.ts"),
  monitors: () => import("../monitors.ts"),
  config: () => import("../config.ts"),
  doctor: () => import("../doctor.ts"),
  install: () => import("../install.ts"),
  uninstall: () => import("../uninstall.ts"),
};

/** Called through a link of one of these names, the executable is that tool. */
export const LINKS: Record<string, string> = { osd_cat: "cat", xob: "bar", brt: "brt", wob: "wob" };

export type Manual = [name: string, command: Command][];

export function loadManual(): Promise<Manual> {
  return Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]): Promise<Manual[number]> => [name, (await load()).command]),
  );
}
