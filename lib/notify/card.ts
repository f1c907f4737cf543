import type { PointerEvent } from "../display/display.ts";
import { isExact, timingOf } from "../overlay/bar.ts";
import { Glide } from "../overlay/glide.ts";
import type { Overlay, Showing } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import type { Draw } from "../overlay/view.ts";
import { type Box, contains } from "../render/box.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import { type CardContent, notificationScene } from "../widgets/notification.ts";
import type { TimeoutHold } from "./hold.ts";

export interface CardLook {
  card: CardContent;
  style: BarStyle;
}

/** `button` is the index of the card's button under the pointer, or -1. */
export type ClickHandler = (press: PointerEvent & { kind: "press" }, button: number) => void;

/** On Wayland, pointer events this soon after a card has appeared or moved come from the card's move. */
const SETTLE_MS = 250;

/** A notification on an overlay: its bar glides, and it answers the pointer. */
export class NoticeCard {
  onClick: ClickHandler | undefined;
  private readonly stage: Stage;
  private readonly overlay: Overlay;
  private readonly hold: TimeoutHold;
  private readonly glide = new Glide();
  /** Where the buttons are on each monitor, from the card's corner. */
  private readonly buttons = new Map<string, Box[]>();
  /** By monitor: the card's place, and since when it has been there. */
  private readonly places = new Map<string, { place: string; since: number }>();
  private hasValue = false;
  private hovered = -1;
  private pointerX = 0;

  constructor(stage: Stage, overlay: Overlay, hold: TimeoutHold) {
    this.hold = hold;
    this.stage = stage;
    this.overlay = overlay;
  }

  show({ card, style }: CardLook, keepTimeout: boolean): void {
    const { glide, stage } = this;
    const { value = 0 } = card;
    const glides = this.hasValue && style.animate && stage.display.live;
    glide.aim(style.overflow === "hidden" ? Math.min(value, 100) : value, glides ? style.glide : 0);
    this.hasValue = card.value !== undefined;
    const draw: Draw = (context) => {
      const state = { ...card, fill: glide.position(), hovered: this.hovered };
      const { scene, buttons } = notificationScene(state, style, context);
      this.buttons.set(context.monitor[0], buttons);
      return scene;
    };
    const showing: Showing = {
      draw,
      exact: isExact(style),
      monitor: stage.monitorChoice(style.monitor),
      ...timingOf(style),
      moving: glides ? () => glide.moving() : undefined,
    };
    if (keepTimeout) this.overlay.update(showing);
    else this.overlay.show(showing);
  }

  /** The stack calls this each time that it lays the card out. */
  placed(monitor: string, { x, y, width, height }: Box): void {
    const place = [x, y, width, height].join();
    if (this.places.get(monitor)?.place !== place) this.places.set(monitor, { place, since: performance.now() });
  }

  point(event: PointerEvent, corner: { x: number; y: number }): void {
    const { overlay } = this;
    const buttons = (event.kind !== "leave" && this.buttons.get(event.monitor.name)) || [];
    const hovered = buttons.findIndex((button) => contains(button, event.x - corner.x, event.y - corner.y));
    if (event.kind === "leave") this.hold.byPointer(false);
    else if (this.isUsersMove(event)) this.hold.byPointer(true);
    this.pointerX = event.x;
    if (hovered !== this.hovered) {
      this.hovered = hovered;
      // An update would choose the monitor anew, and take the card from under the pointer.
      overlay.repaint();
    }
    if (event.kind === "press") this.onClick?.(event, hovered);
  }

  /** A card that appears under a still pointer gets events too, and those must not hold its timeout. */
  private isUsersMove({ kind, monitor, x }: PointerEvent): boolean {
    if (this.stage.display.kind === "x11") return kind !== "enter";
    // Cards slide only up and down.
    if (kind === "move" && x !== this.pointerX) return true;
    return performance.now() - (this.places.get(monitor.name)?.since ?? 0) > SETTLE_MS;
  }
}
