// The options that every command that draws has, and the stage that they open.

import { SCALE } from "../../lib/input/ranges.ts";
import type { ValueType } from "../../lib/options/option.ts";
import { choice, decimal, file, text } from "../../lib/options/types.ts";
import type { ThemeSource } from "../../lib/overlay/live-theme.ts";
import type { Stage } from "../../lib/overlay/stage.ts";
import type { Size } from "../../lib/render/box.ts";
import { isScreenSize, SCREEN_LIMITS } from "../../lib/render/geometry.ts";
import type { LiveConfig } from "../../lib/settings/live.ts";
import { filesInUse, OWN_FILES } from "../../lib/settings/locations.ts";
import type { Settings } from "../../lib/settings/settings.ts";
import type { StyleDefaults } from "../../lib/settings/style-book.ts";
import { after, stopLoop } from "../../lib/system/loop.ts";
import { NoAnswer } from "../../lib/system/socket.ts";
import type { Call } from "./command.ts";

const screenSize: ValueType<Size> = {
  name: "WxH",
  expects: `a size such as 1280x720, of ${SCREEN_LIMITS}`,
  parse: (typed) => {
    const [width = 0, height = 0] = /^(\d+)x(\d+)$/i.exec(typed)?.slice(1).map(Number) ?? [];
    return isScreenSize({ width, height }) ? { width, height } : undefined;
  },
};

export const BACKEND_OPTION = {
  backend: { type: choice("x11", "wayland"), help: "Use this display, not the one that the environment names" },
} as const;

export const DISPLAY_OPTIONS = {
  monitor: {
    type: {
      ...text("MONITOR"),
      complete: { namesFrom: "monitors", also: ["active", "pointer", "primary", "all", "screen"] },
    },
    help: "A name, a number from 1, active, pointer, primary, all, or screen for all as one",
  },
  scale: { type: decimal("FACTOR", ...SCALE), help: "Multiply sizes by this, in place of Xft.dpi" },
  ...BACKEND_OPTION,
  png: { type: file, help: "Draw into a PNG file, or - for standard output, with no display" },
  screen: { type: screenSize, help: "The size of the PNG file (default 1920x1080)" },
} as const;

export type DisplayCall = Call<typeof DISPLAY_OPTIONS>;

/** Loaded on demand, so that a key press whose bar is running pays for no drawing code. */
export async function openStage({ options, tool, warn }: DisplayCall, settings?: ThemeSource): Promise<Stage> {
  const { Stage } = await import("../../lib/overlay/stage.ts");
  const { monitor, scale, backend, png, screen } = options;
  const onError = (error: Error): never => {
    throw error;
  };
  const stage = new Stage({ monitor, scale, backend, png, screen, defaults: tool?.defaults, warn, onError });
  if (settings) stage.followTheme(settings);
  await stage.theme?.ready;
  return stage;
}

/** For a command that starts with the session, perhaps before the display's server does. */
export async function openStageWhenReady(call: DisplayCall, settings?: ThemeSource): Promise<Stage> {
  const { expectedDisplay, whenDisplayAnswers } = await import("../../lib/display/probe.ts");
  const { waitForServer } = await import("../../lib/system/slow-start.ts");
  const { backend } = call.options;
  const open = (): Promise<Stage> => whenDisplayAnswers(backend, () => openStage(call, settings));
  return waitForServer(expectedDisplay(backend), call.warn, open);
}

/** For a bar at the end of a pipe: it outlasts a server that has stalled, but fails at once where there is none. */
export async function openBarStage(call: DisplayCall, settings?: ThemeSource): Promise<Stage> {
  return openStage(call, settings).catch((error: unknown) => {
    if (error instanceof NoAnswer) return openStageWhenReady(call, settings);
    throw error;
  });
}

export function finish(stage: Stage): void {
  stage.close();
  stopLoop();
}

/** With no config there is nothing to load before the first picture, so watching for one starts this much later. */
const WATCH_DELAY_MS = 500;

/** For commands that take only the theme, the monitor and `animate` from our config. */
export async function openThemedStage(call: DisplayCall): Promise<{ stage: Stage } & StyleDefaults> {
  if (call.tool) return { stage: await openStage(call) };
  const open = async (): Promise<LiveConfig<Settings>> => {
    const [{ openSettings }, { searchStyles }] = await Promise.all([
      import("../../lib/settings/open.ts"),
      import("../../lib/compat/style-files.ts"),
    ]);
    return openSettings(searchStyles(undefined), call.warn);
  };
  const settings = filesInUse([OWN_FILES()]).length ? await open() : undefined;
  const stage = await openStage(call, settings);
  if (!settings && stage.display.live) after(WATCH_DELAY_MS, async () => stage.followTheme(await open()));
  return { stage, monitor: settings?.current.monitor, animate: settings?.current.animate };
}
