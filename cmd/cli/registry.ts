import type { Command, Manual } from "./command.ts";

/** Each command is loaded only when it is the one that runs. */
export const COMMANDS: Record<string, () => Promise<{ command: Command }>> = {
  cat: () => import("../cat.ts"),
  bar: () => import("../bar.ts"),
  brt: () => import("../brt.ts"),
  daemon: () => import("../daemon.ts"),
  show: () => import("../show.ts"),
  watch: () => import("../watch.ts"),
  send: () => import("../send.ts"),
  serve: () => import("../serve.ts"),
  notices: () => import("../notices.ts"),
  panel: () => import("../panel.ts"),
  wob: () => import("../wob.ts"),
  styles: () => import("../styles.ts"),
  themes: () => import("../themes.ts"),
  monitors: () => import("../monitors.ts"),
  config: () => import("../config.ts"),
  doctor: () => import("../doctor.ts"),
  install: () => import("../install.ts"),
  uninstall: () => import("../uninstall.ts"),
};

export function loadManual(): Promise<Manual> {
  return Promise.all(
    Object.entries(COMMANDS).map(async ([name, load]): Promise<Manual[number]> => [name, (await load()).command]),
  );
}
