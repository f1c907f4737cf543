// Shows a sample of everything that a theme changes: the panel, two notifications, the card and a muted card.
import { Overlay, whenGone } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import type { Draw } from "../overlay/view.ts";
import { fontChain } from "../panel/cell-text.ts";
import { PLAIN } from "../panel/component-settings.ts";
import { cssSides } from "../render/box.ts";
import { CLEAR, themeColor } from "../render/color.ts";
import type { Horizontal } from "../render/geometry.ts";
import { StyleBook } from "../settings/style-book.ts";
import { barScene } from "../widgets/bar.ts";
import { type BarStyle, PLAIN_STYLE } from "../widgets/bar-style.ts";
import { notificationScene } from "../widgets/notification.ts";
import { statusScene } from "../widgets/status-bar.ts";
import { type Cell, type StatusItem, THEME } from "../widgets/status-style.ts";
import { dimmed, type Theme } from "../widgets/theme.ts";

const PANEL_HEIGHT = 32;
/** Everything stands in two columns, whose centres are this far from the screen's. */
const COLUMN_OFFSET = 200;

function panel({ font, radius }: Theme): Draw {
  const item = (side: Horizontal, ...cells: Cell[]): StatusItem => ({
    side,
    style: PLAIN,
    applyFonts: fontChain([], font),
    cells,
  });
  const dim = themeColor("muted_text");
  const items = [
    item(
      "left",
      { text: "1", pill: themeColor("accent"), gap: 3 },
      { text: "2", pill: CLEAR, color: dimmed(THEME.foreground), gap: 3 },
      { text: "3", pill: THEME.warning },
    ),
    item("left", { text: "Notes - Editor", color: dim, elastic: true }),
    item("center", { text: "Mon 9 Jun   <b>09:41</b>", markup: true }),
    item("right", { text: "65%", icon: { name: "volume", level: 0.65, alternate: false }, track: 48 }),
    item("right", { text: "82%", icon: { name: "battery", level: 0.82, alternate: false } }),
  ];
  const border = { height: 1, color: THEME.border };
  const style = { height: PANEL_HEIGHT, position: "top", background: THEME.background, border, radius } as const;
  return (context) => statusScene(items, style, context);
}

function inColumn(style: BarStyle, column: -1 | 1, edge: "top" | "bottom"): BarStyle {
  const y = edge === "top" ? { relative: 0, offset: PANEL_HEIGHT + 20 } : { relative: 1, offset: -24 };
  return {
    ...style,
    anchor: undefined,
    margin: cssSides([0]),
    x: { relative: 0.5, offset: column * COLUMN_OFFSET },
    y,
  };
}

function card(style: BarStyle, alternate: boolean): Draw {
  const state = { value: 65, fill: 65, max: 100, alternate, label: undefined, icon: "volume" };
  return (context) => barScene(state, style, context);
}

function notification(style: BarStyle, icon: string, summary: string, text: string, labels: string[]): Draw {
  const body = { plain: text, markup: text };
  const content = { kind: "notification", count: 1, icon, summary, body, labels, value: undefined } as const;
  return (context) => notificationScene({ ...content, fill: 0, hovered: 0 }, style, context).scene;
}

/** The samples are plain overlays, so the panel reserves no room and nothing takes a click. */
export function showPreview(stage: Stage, theme: Theme, timeout: number, onDone: () => void): void {
  const book = new StyleBook([], { font: theme.font, radius: theme.radius }, []);
  const style = (name: string, column: -1 | 1, edge: "top" | "bottom"): BarStyle =>
    inColumn(book.find(name) ?? PLAIN_STYLE, column, edge);
  const samples = [
    panel(theme),
    notification(style("notice", -1, "top"), "info", "Updates are ready", "12 packages were installed", [
      "Restart",
      "Later",
    ]),
    notification(style("notice_critical", 1, "top"), "battery_low", "Battery at 4 %", "Plug in now", []),
    card(style("card", -1, "bottom"), false),
    card(style("card", 1, "bottom"), true),
  ];
  const overlays = samples.map((draw) => {
    const overlay = new Overlay(stage);
    overlay.show({ draw, monitor: stage.monitorChoice(), timeout, fadeIn: 0, fadeOut: 0 });
    overlay.flush();
    return overlay;
  });
  whenGone(overlays.at(-1) as Overlay, stage, onDone);
}
