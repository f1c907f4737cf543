// Turns running components into the plain values that the library hands out.
import type { Monitor } from "../display/display.ts";
import { BUTTON, type LiveCell } from "../panel/component.ts";
import type { RunningComponent } from "../panel/running.ts";
import type { PanelSettings } from "../panel/settings.ts";
import { NO_BOX } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { textColor } from "../widgets/status-cell.ts";
import type { Border, Fill } from "../widgets/status-style.ts";
import { argumentError } from "./arguments.ts";
import type { PanelBackground, PanelBorder, PanelCell, PanelComponent, PanelState } from "./panel-types.ts";

/** With no display to ask, a colour of the theme or of an X resource has its default value. */
const plain = (color: Color): Color => color >>> 0;
const hex = (color: Color): string => `#${(((color << 8) | (color >>> 24)) >>> 0).toString(16).padStart(8, "0")}`;
const backgroundOf = (fill: Fill): PanelBackground =>
  typeof fill === "string" ? { image: fill } : { color: hex(fill) };
const borderOf = ({ height, color }: Border): PanelBorder => ({ height, color: hex(color) });

function cellOf(cell: LiveCell, running: RunningComponent, monitor: Monitor): PanelCell {
  const background = cell.pill ?? cell.block?.background;
  return {
    text: cell.text,
    markup: cell.markup === true,
    foreground: hex(textColor(cell, running.settings.common.foreground, plain)),
    background: background ? hex(background) : undefined,
    icon: cell.icon?.name,
    level: cell.icon && Math.min(1, cell.icon.level),
    click(button = "left") {
      if (!Object.hasOwn(BUTTON, button))
        throw argumentError("button", `one of ${Object.keys(BUTTON).join(", ")}`, button);
      running.click(cell, { button: BUTTON[button], modifiers: 0, monitor, x: 0, y: 0, box: NO_BOX });
    },
  };
}

function componentOf(running: RunningComponent, monitor: Monitor): PanelComponent {
  const cells = running.cells(monitor).map((cell) => cellOf(cell, running, monitor));
  const { name, common } = running.settings;
  const { width, padding, offsetX, offsetY } = common;
  return {
    ...{ name, text: cells.map(({ text }) => text).join(" "), cells, width, padding, offsetX, offsetY },
    background: backgroundOf(common.background),
    border: borderOf(common.border),
    fonts: common.fonts.map(({ face, size }) => ({ name: face || undefined, size })),
  };
}

export function stateOf(settings: PanelSettings, all: readonly RunningComponent[], monitorName: string): PanelState {
  const monitor = { name: monitorName, description: "", box: NO_BOX, scale: 1, primary: true };
  const on = (side: string): PanelComponent[] =>
    all.filter((running) => running.settings.side === side).map((running) => componentOf(running, monitor));
  const { height, position, monitors } = settings;
  return {
    ...{ height, position, monitors, background: backgroundOf(settings.background), border: borderOf(settings.border) },
    ...{ left: on("left"), center: on("center"), right: on("right") },
  };
}
