import type { Scene } from "../render/scene.ts";
import type { DrawContext } from "./context.ts";
import { panelScene } from "./text-panel.ts";
import { rowsScene } from "./text-rows.ts";
import type { Row, TextStyle } from "./text-style.ts";

export function textScene(rows: readonly Row[], given: TextStyle, context: DrawContext): Scene {
  const style = { ...given, background: context.color(given.background) };
  const inPanel =
    style.geometry || style.textAlign || style.padding || style.background >>> 24 || style.icon || style.image;
  return (inPanel ? panelScene : rowsScene)(rows, style, context);
}
