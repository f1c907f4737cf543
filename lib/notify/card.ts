import type { PointerEvent } from "../display/display.ts";
import { isExact, timingOf } from "../overlay/bar.ts";
import { Glide } from "../overlay/glide.ts";
import type { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import type { Draw } from "../overlay/view.ts";
import { type Box, contains } from "../render/box.ts";
import type { Icon } from "../render/icons.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import { notificationScene } from "../widgets/notification.ts";
import { DEFAULT_ACTION, type Notification } from "./notification.ts";

export interface CardNotice {
  notification: Notification;
  style: BarStyle;
  icon: Icon | undefined;
  /** With no action, the click dismisses. */
  onClick(action: string | undefined): void;
}

/** A notification on an overlay: its bar glides, and it answers the pointer. */
export class Card {
  private readonly stage: Stage;
  private readonly overlay: Overlay;
  private readonly glide = new Glide();
  /** Where the buttons are on each monitor, from the card's corner. */
  private readonly buttons = new Map<string, Box[]>();
  private notice: CardNotice | undefined;
  private hovered = -1;

  constructor(stage: Stage, overlay: Overlay) {
    this.stage = stage;
    this.overlay = overlay;
  }

  show(notice: CardNotice): void {
    const { notification, style, icon } = notice;
    const { glide, stage } = this;
    const { summary, body, value } = notification;
    const glides = this.notice?.notification.value !== undefined && style.animate && stage.display.live;
    glide.aim(style.overflow === "hidden" ? Math.min(value ?? 0, 100) : (value ?? 0), glides ? style.glide : 0);
    this.notice = notice;
    const labels = notification.buttons.map(({ label }) => label);
    const draw: Draw = (context) => {
      const state = { summary, body, value, icon, labels, fill: glide.position(), hovered: this.hovered };
      const { scene, buttons } = notificationScene(state, style, context);
      this.buttons.set(context.monitor[0], buttons);
      return scene;
    };
    this.overlay.show({
      draw,
      exact: isExact(style),
      monitor: stage.monitorChoice(style.monitor),
      ...timingOf(style),
      moving: glides ? () => glide.moving() : undefined,
    });
  }

  /** The event's place is measured from the card's corner. */
  point(event: PointerEvent): void {
    const { notice, overlay } = this;
    const inside = event.kind !== "leave";
    const buttons = (inside && this.buttons.get(event.monitor.name)) || [];
    const hovered = buttons.findIndex((button) => contains(button, event.x, event.y));
    if (inside) overlay.hold();
    else overlay.resume();
    if (hovered !== this.hovered) {
      this.hovered = hovered;
      // An update would choose the monitor anew, and take the card from under the pointer.
      overlay.repaint();
    }
    if (event.kind !== "press" || event.button === "middle" || !notice) return;
    const { buttons: actions, hasDefaultAction } = notice.notification;
    const action = actions[hovered]?.key ?? (hasDefaultAction ? DEFAULT_ACTION : undefined);
    notice.onClick(event.button === "left" ? action : undefined);
  }
}
