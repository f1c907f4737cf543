// The options that every command that draws has, and the stage that they open.

import { SCALE } from "../../lib/input/ranges.ts";
import type { ValueType } from "../../lib/options/option.ts";
import { choice, decimal, file, text } from "../../lib/options/types.ts";
import type { Stage } from "../../lib/overlay/stage.ts";
import type { Size } from "../../lib/render/box.ts";
import { isScreenSize, SCREEN_LIMITS } from "../../lib/render/geometry.ts";
import { filesInUse, OWN_FILES, searchFor } from "../../lib/settings/locations.ts";
import { stopLoop } from "../../lib/system/loop.ts";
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
export async function openStage({ options, tool, warn }: DisplayCall): Promise<Stage> {
  const { Stage } = await import("../../lib/overlay/stage.ts");
  const { monitor, scale, backend, png, screen } = options;
  const onError = (error: Error): never => {
    throw error;
  };
  return new Stage({ monitor, scale, backend, png, screen, habits: tool?.habits, warn, onError });
}

export function finish(stage: Stage): void {
  stage.close();
  stopLoop();
}

/** What our config file says for commands that read nothing else from it. */
export async function displayDefaults({ tool, warn }: DisplayCall): Promise<{ monitor?: string; animate?: boolean }> {
  const files = tool ? [] : filesInUse(searchFor(undefined, OWN_FILES));
  if (files.length === 0) return {};
  const { loadOrWarn } = await import("./settings.ts");
  return loadOrWarn(files, warn);
}
