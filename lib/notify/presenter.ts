// Keeps the stack on screen in step with the notifier, and passes clicks and timeouts back.
import type { PointerEvent } from "../display/display.ts";
import type { Stage } from "../overlay/stage.ts";
import type { StyleBook } from "../settings/style-book.ts";
import { after, type Cancel } from "../system/loop.ts";
import { LABEL_FONT } from "../widgets/bar-parts.ts";
import { counterLook, looksOf } from "./looks.ts";
import { isCritical, type Notice } from "./notice.ts";
import { buttonsOf, DEFAULT_ACTION } from "./notification.ts";
import type { Notifier } from "./notifier.ts";
import { Stack } from "./stack.ts";

/** However fast notices come, the screen changes no more often than this. */
const BATCH_MS = 50;
/** An action goes ahead without a token if the compositor takes longer. */
const TOKEN_TIMEOUT_MS = 500;
/** Notices' keys start at 1. */
const COUNTER_KEY = 0;

/** Clicks pass through a message, unless nothing else would ever take it off the screen. */
const takesClicks = (notice: Notice): boolean =>
  !notice.message || notice.restored || notice.message.timeout === 0 || isCritical(notice);

export class Presenter {
  private readonly stage: Stage;
  private readonly notifier: Notifier;
  private readonly styles: () => StyleBook;
  private readonly stack: Stack;
  /** By key: the version that is on screen. */
  private readonly drawn = new Map<number, Notice>();
  private counter = "";
  /** The one notice that the screen has room for, with no counter under it. */
  private crowdedBy: Notice | undefined;
  private visible = true;
  private lastBatch = Number.NEGATIVE_INFINITY;
  private cancelBatch: Cancel | undefined;
  private readonly subscriptions: Cancel[];

  constructor(stage: Stage, notifier: Notifier, styles: () => StyleBook) {
    this.stage = stage;
    this.notifier = notifier;
    this.styles = styles;
    this.stack = new Stack(stage, { onCrowded: () => this.makeRoom(), onGone: (key) => this.gone(key) });
    this.subscriptions = [
      notifier.subscribe(() => this.drawSoon()),
      stage.onChange(() => {
        this.crowdedBy = undefined;
        this.updateVisible(true);
      }),
    ];
    if (notifier.notices.length) this.drawSoon();
  }

  /** Loading Pango takes longer than a whole notification, so a notifier that starts with the session does it ahead. */
  openFont(): void {
    const font = this.styles().find("notice")?.font ?? LABEL_FONT;
    for (const monitor of this.stage.display.monitors()) this.stage.fonts.get(font, this.stage.scaleOn(monitor));
  }

  /** Gives what is on screen the styles of now, and leaves its timeouts running. */
  restyle(): void {
    for (const notice of this.drawn.values()) this.draw(notice, true);
    if (this.counter) this.stack.show(COUNTER_KEY, [counterLook(this.counter, this.styles())]);
  }

  close(): void {
    for (const cancel of this.subscriptions) cancel();
    this.cancelBatch?.();
    this.stack.close();
  }

  /** Wayland announces no lock, so this is also asked before each batch. */
  private updateVisible(screenChanged: boolean = false): void {
    const { display } = this.stage;
    const visible = !this.stage.locked && !display.blanked && display.monitors().length > 0;
    if (visible === this.visible && !screenChanged) return;
    this.visible = visible;
    this.notifier.refresh(visible);
  }

  private drawSoon(): void {
    this.cancelBatch ??= after(Math.max(0, this.lastBatch + BATCH_MS - performance.now()), () => {
      if (this.notifier.notices.length) this.updateVisible();
      this.cancelBatch = undefined;
      this.drawBatch();
    });
  }

  private drawBatch(): void {
    const { shown, waiting } = this.notifier.queue;
    const hasNewcomer = shown.some(({ key }) => !this.drawn.has(key));
    for (const key of this.drawn.keys()) {
      if (shown.some((notice) => notice.key === key)) continue;
      this.drawn.delete(key);
      this.stack.remove(key, !hasNewcomer && !waiting.some((notice) => notice.key === key));
    }
    for (const notice of shown) {
      const before = this.drawn.get(notice.key);
      if (before === notice) continue;
      // Only a version from the sender has a new policy. A picture that comes late gives the notice no more time.
      const keepTimeout = before?.policy === notice.policy;
      this.lastBatch = performance.now();
      this.drawn.set(notice.key, notice);
      if (!keepTimeout) this.notifier.queue.markDrawn(notice.key);
      this.draw(notice, keepTimeout);
    }
    this.drawCounter();
  }

  private draw(notice: Notice, keepTimeout: boolean): void {
    this.stack.show(notice.key, looksOf(notice, this.styles(), this.stage.warn), {
      keepTimeout,
      onClick: takesClicks(notice) ? (press, button) => this.click(notice, press, button) : undefined,
    });
  }

  /** What a pause holds back is not counted, since that would disturb. */
  private drawCounter(): void {
    const { shown, waiting, skipped } = this.notifier.queue;
    const hasRoom = !(this.crowdedBy && shown.includes(this.crowdedBy));
    const count = hasRoom ? waiting.filter((notice) => this.notifier.canShow(notice)).length : 0;
    const text = count === 0 ? "" : `${count} more waiting${skipped ? `, ${skipped} skipped` : ""}`;
    if (text === "") this.stack.remove(COUNTER_KEY, false);
    else if (text !== this.counter) {
      this.lastBatch = performance.now();
      this.stack.show(COUNTER_KEY, [counterLook(text, this.styles())]);
    }
    this.stack.moveToEnd(COUNTER_KEY);
    this.counter = text;
  }

  private makeRoom(): void {
    const fading = this.stack.keys.filter((key) => key !== COUNTER_KEY && !this.drawn.has(key));
    for (const key of fading) this.stack.remove(key, false);
    if (fading.length) return;
    // A batch that is due may be smaller than what is on screen.
    const { shown } = this.notifier.queue;
    const inStep = shown.length === this.drawn.size && shown.every(({ key }) => this.drawn.has(key));
    if (inStep && !this.notifier.shrink()) [this.crowdedBy] = shown;
    this.drawBatch();
  }

  /** An overlay that we did not remove has timed out. */
  private gone(key: number): void {
    const notice = this.drawn.get(key);
    if (!notice) return;
    this.drawn.delete(key);
    // Nobody saw a notice that timed out under a lock, and a new version that came just in time gets its own time.
    this.updateVisible();
    if (this.notifier.queue.shown.includes(notice)) this.notifier.end([notice], "expired");
    else this.drawSoon();
  }

  private click(notice: Notice, press: PointerEvent & { kind: "press" }, button: number): void {
    const isCurrent = (): boolean => this.notifier.queue.shown.includes(notice);
    if (press.button === "middle" || !isCurrent()) return;
    const { notification } = notice;
    const action =
      notification &&
      (buttonsOf(notification)[button] ?? notification.actions.find(({ key }) => key === DEFAULT_ACTION));
    if (!action || press.button === "right") {
      this.notifier.end([notice], "dismissed");
      return;
    }
    const invoke = (token?: string): void => {
      cancelTimeout();
      if (!invoked && isCurrent()) this.notifier.invoke(notice, action.key, { activationToken: token });
      invoked = true;
    };
    let invoked = false;
    const cancelTimeout = after(press.requestActivationToken ? TOKEN_TIMEOUT_MS : 0, invoke);
    press.requestActivationToken?.().then(invoke);
  }
}
