import type { Role } from "../display/display.ts";
import { clamp } from "../render/box.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { inScope, withScope } from "../system/scope.ts";
import { Countdown } from "./countdown.ts";
import { chooseMonitors, type MonitorChoice } from "./monitors.ts";
import type { Stage, Staged } from "./stage.ts";
import { type Arrange, type Picture, View } from "./view.ts";

/** Milliseconds. */
export interface Timing {
  /** From the last change to the start of the fade out. 0 stays. */
  timeout: number;
  fadeIn: number;
  fadeOut: number;
}

export interface Showing extends Timing, Picture {
  monitor: MonitorChoice;
  /** For a picture that changes by itself: whether it still does. Such a picture is painted once a frame at most. */
  moving?: () => boolean;
}

export const FRAME_MS: number = 1000 / 60;

/** A thing on screen over time: it paints only the newest state, times out, fades and follows the monitors. */
export class Overlay implements Staged {
  /** Called each time that it has left the screen. */
  onHidden: () => void = () => undefined;
  /** May move each scene before it is painted, as a stack of messages does. */
  arrange: Arrange | undefined;
  private readonly stage: Stage;
  private readonly role: Role;
  private showing: Showing | undefined;
  private views: View[] = [];
  private mustLocate = false;
  private mustRestartTimeout = false;
  private opacity = 0;
  private leaving = false;
  private lastFrame = Number.NEGATIVE_INFINITY;
  private fadeClock = 0;
  private cancelFrame: Cancel | undefined;
  private readonly timeout = new Countdown(() => this.guard(() => this.leave()));

  constructor(stage: Stage, role: Role = {}) {
    this.stage = stage;
    const { onPointer } = role;
    this.role = { ...role, onPointer: onPointer && ((event) => inScope(stage.scope, () => onPointer(event))) };
    stage.overlays.add(this);
  }

  get visible(): boolean {
    return this.showing !== undefined;
  }

  /** Shows a picture at the end of this turn of the loop, and starts its timeout again. */
  show(showing: Showing): void {
    // The fade starts a frame ago, so that the first frame already shows something.
    if (!this.showing || this.leaving) this.fadeClock = performance.now() - FRAME_MS;
    this.showing = showing;
    this.leaving = false;
    this.mustRestartTimeout = true;
    this.timeout.cancel();
    this.relocate();
  }

  /** Changes the picture, if one shows, and leaves its timeout running. */
  update(showing?: Showing): void {
    if (!this.showing) return;
    this.showing = showing ?? this.showing;
    this.relocate();
  }

  /** Stops the timeout's clock until `resume`, also through later shows. Calls do not nest. */
  hold(): void {
    this.timeout.hold();
  }

  /** Lets the time that was left run on. */
  resume(): void {
    this.timeout.resume();
  }

  relocate(): void {
    this.mustLocate = true;
    this.requestFrame(this.showing?.moving !== undefined);
  }

  /** Paints now what would be painted later. */
  flush(): void {
    if (this.cancelFrame) this.frame();
  }

  /** Paints now, on the monitors that it is on. */
  repaint(): void {
    this.guard(() => this.frame());
  }

  /** Fades out, where the display can. */
  leave(): void {
    if (!this.showing || this.leaving) return;
    if (!this.fades(this.showing.fadeOut)) {
      this.hide();
      return;
    }
    this.leaving = true;
    this.fadeClock = performance.now();
    this.requestFrame(true);
  }

  hide(): void {
    if (!this.showing) return;
    this.stop();
    for (const view of this.views) view.hide();
    this.onHidden();
  }

  /** Forgets the overlay and sends nothing to the display, which may be gone. */
  dispose(): void {
    this.stop();
    this.stage.overlays.delete(this);
  }

  private stop(): void {
    this.cancelFrame?.();
    this.timeout.cancel();
    this.cancelFrame = undefined;
    this.showing = undefined;
    this.opacity = 0;
  }

  private fades(duration: number): boolean {
    return duration > 0 && this.stage.display.live && this.stage.display.composited;
  }

  /** For work that the loop starts, where a failure has no caller. */
  private guard(work: () => void): void {
    const result = attempt(work);
    if (result instanceof OsdError) this.stage.onError(result);
  }

  private requestFrame(paced: boolean): void {
    if (!this.showing || this.cancelFrame) return;
    // The stage asks again once the theme is known, so that no frame has the wrong colours.
    if (this.stage.theme?.pending && this.stage.display.live) return;
    const due = Math.max(paced ? this.lastFrame + FRAME_MS : 0, this.stage.display.nextFrameAt ?? 0);
    const delay = Math.max(0, due - performance.now());
    this.cancelFrame = withScope(this.stage.scope, () => after(delay, () => this.guard(() => this.frame())));
  }

  private locate(choice: MonitorChoice, appearing: boolean): void {
    const { stage, role, views } = this;
    const current = appearing || views.length > 1 ? undefined : views[0]?.monitor;
    const monitors = chooseMonitors(choice, stage.display, { role, current });
    // A view stays with its monitor, so that plugging in one disturbs no other.
    const spare = views.filter((view) => !monitors.some(({ name }) => name === view.monitor.name));
    this.views = monitors.map((monitor) => {
      const view = views.find((each) => each.monitor.name === monitor.name) ?? spare.pop();
      return Object.assign(view ?? new View(stage, monitor, role), { monitor });
    });
    for (const view of spare) view.hide();
    this.mustLocate = false;
  }

  private frame(): void {
    const { showing } = this;
    this.cancelFrame?.();
    this.cancelFrame = undefined;
    if (!showing) return;
    this.lastFrame = performance.now();
    const duration = this.leaving ? showing.fadeOut : showing.fadeIn;
    const step = this.fades(duration) ? (this.lastFrame - this.fadeClock) / duration : 1;
    const appearing = this.opacity === 0;
    this.fadeClock = this.lastFrame;
    this.opacity = clamp(this.opacity + (this.leaving ? -step : step), 0, 1);
    if (this.leaving && this.opacity === 0) {
      this.hide();
      return;
    }
    if (this.mustLocate) this.locate(showing.monitor, appearing);
    // Asked before drawing, so that the frame after the last moving one is the final picture.
    const moving = showing.moving?.() === true;
    for (const view of this.views) view.paint(showing, this.opacity, this.arrange);
    if (this.mustRestartTimeout && showing.timeout > 0 && this.stage.display.live) {
      const fadingIn = (1 - this.opacity) * showing.fadeIn;
      this.timeout.start(fadingIn + showing.timeout);
    }
    this.mustRestartTimeout = false;
    if (moving || this.leaving || this.opacity < 1) this.requestFrame(true);
  }
}

/** Calls `done` once the overlay has had its time on screen. A file has no time to wait for. */
export function whenGone(overlay: Overlay, stage: Stage, done: () => void): void {
  overlay.flush();
  if (overlay.visible && stage.display.live) overlay.onHidden = done;
  else done();
}
