import type { Stage } from "../overlay/stage.ts";
import type { Settings } from "../settings/settings.ts";
import { after } from "../system/loop.ts";
import { LABEL_FONT } from "../widgets/bar-parts.ts";
import { Backlog } from "./backlog.ts";
import { type Ending, type Item, isCritical, type Key, type Replies } from "./item.ts";
import { noticeFor, notificationLook } from "./looks.ts";
import { rulesForMessage, rulesForNotification } from "./matching.ts";
import type { Notification } from "./notification.ts";
import type { Control, Message, NotifierState } from "./protocol.ts";
import { Stack } from "./stack.ts";

const MAX_ON_SCREEN = 6;
/** Critical items, and those that have waited, leave a place free for whatever comes next. */
const MAX_SETTLED = MAX_ON_SCREEN - 1;
/** However fast messages come, the screen changes no more often than this. */
const BATCH_MS = 50;
/** A message that is pushed off sooner than this counts as skipped. */
const READING_MS = 1000;
const [SKIPPED, WAITING] = [Symbol("skipped"), Symbol("waiting")];

interface Shown {
  item: Item;
  since: number;
  /** It came from the backlog, so it pushes nothing off. */
  waited: boolean;
}

/** Decides what is shown: under a flood the newest, with a count of the rest, and nothing while the user is away. */
export class Notifier {
  private readonly stage: Stage;
  private readonly settings: () => Settings;
  private readonly stack: Stack;
  /** Oldest first. */
  private readonly shown = new Map<Key, Shown>();
  /** For the next batch. */
  private readonly fresh = new Map<Key, Item>();
  private readonly backlog = new Backlog((key, ending) => {
    if (ending === "dropped") this.uncounted++;
    this.end(key, ending);
  });
  private paused = false;
  /** The screen has no room for more of the backlog until something leaves. */
  private full = false;
  private skipped = 0;
  private uncounted = 0;
  private batchPending = false;
  private lastBatch = Number.NEGATIVE_INFINITY;

  constructor(stage: Stage, settings: () => Settings) {
    this.stage = stage;
    this.settings = settings;
    this.stack = new Stack(stage, { onCrowded: () => this.makeRoom(), onGone: (key) => this.gone(key) });
    stage.onChange(() => this.followUser());
  }

  get state(): NotifierState {
    const shown = new Set([...this.shown.keys(), ...this.fresh.keys()]).size;
    return { paused: this.paused, shown, waiting: this.backlog.items.length };
  }

  /** What came over sockets and has not ended, oldest first. */
  get messages(): Message[] {
    return this.items().flatMap((item) => item.message ?? []);
  }

  /** Loading Pango takes longer than a whole notice, so a server that starts with the session does it ahead. */
  openFont(): void {
    const font = this.settings().styles().find("notice")?.font ?? LABEL_FONT;
    for (const monitor of this.stage.display.monitors()) this.stage.fonts.get(font, this.stage.scaleOn(monitor));
  }

  receive(message: Message): void {
    const key = message.id ?? Symbol();
    const rules = message.close ? undefined : rulesForMessage(this.settings().rules ?? [], message.text);
    if (message.close) this.end(key, "closed");
    else if (rules) this.add({ key, rules, message });
  }

  /** The notification that it replaces hears nothing more. */
  notify(key: Key, notification: Notification, replies: Replies): void {
    const rules = rulesForNotification(this.settings().rules ?? [], notification);
    if (rules) this.add({ key, rules, notification, replies });
    else {
      this.takeOut(key, true);
      replies.onEnd("dropped");
    }
  }

  end(key: Key, ending: Ending): void {
    this.takeOut(key, ending !== "dropped")?.replies?.onEnd(ending);
    this.showSoon();
  }

  control(control: Control): void {
    if (control === "dismiss" || control === "dismiss-all") {
      const newest = [...this.shown.keys(), ...this.fresh.keys()].slice(-1);
      const keys = control === "dismiss" ? newest : this.items().map(({ key }) => key);
      for (const key of keys) this.end(key, "dismissed");
      if (control === "dismiss" && keys.length) return;
      this.uncounted = 0;
      this.stack.remove(SKIPPED, true);
    } else if (control === "pause" || control === "resume" || control === "toggle") {
      this.paused = control === "toggle" ? !this.paused : control === "pause";
      this.followUser();
    }
  }

  private get away(): boolean {
    return this.paused || this.stage.locked;
  }

  /** The newest version of each. */
  private items(): Item[] {
    const all = [...this.shown.values().map(({ item }) => item), ...this.backlog.items, ...this.fresh.values()];
    return [...new Map(all.map((item) => [item.key, item])).values()];
  }

  private add(item: Item): void {
    if (this.backlog.has(item.key)) this.backlog.add(item);
    else this.fresh.set(item.key, item);
    if (this.away) this.followUser();
    else if (this.fresh.size > MAX_ON_SCREEN) this.thinOut();
    this.showSoon();
  }

  /** Keeps a batch to what the screen can hold. Changes to what is on it already need no room. */
  private thinOut(): void {
    const newcomers = [...this.fresh.values()].filter(({ key }) => !this.shown.has(key));
    const ordinary = newcomers.filter((item) => !isCritical(item));
    const critical = newcomers.filter(isCritical);
    if (ordinary[0] && ordinary.length > MAX_ON_SCREEN) {
      this.uncounted++;
      this.end(ordinary[0].key, "dropped");
    }
    for (const { key } of critical.slice(MAX_SETTLED)) this.keepWaiting(key, false);
  }

  /** Gives its newest version. */
  private takeOut(key: Key, gently: boolean): Item | undefined {
    const item = this.fresh.get(key) ?? this.shown.get(key)?.item ?? this.backlog.take(key);
    this.fresh.delete(key);
    this.shown.delete(key);
    this.stack.remove(key, gently);
    return item;
  }

  private keepWaiting(key: Key, atFront: boolean): void {
    const item = this.takeOut(key, false);
    if (item) this.backlog.add(item, atFront);
  }

  /** What was on screen when the user left gets its whole time again later. */
  private followUser(): void {
    if (this.away) {
      for (const key of [...this.shown.keys()].reverse()) this.keepWaiting(key, true);
      for (const key of [...this.fresh.keys()]) this.keepWaiting(key, false);
      this.removeCounters();
    }
    this.full = false;
    this.showSoon();
  }

  private gone(key: Key): void {
    if (key === SKIPPED || key === WAITING) return;
    // A lock can be noticed late, and nobody saw what timed out under it.
    if (this.shown.has(key) && this.away) this.keepWaiting(key, true);
    const expired = this.shown.get(key)?.item;
    this.shown.delete(key);
    // A new version that came just in time lives on.
    if (!this.fresh.has(key)) expired?.replies?.onEnd("expired");
    this.full = false;
    this.showSoon();
  }

  private pushOff({ item, since }: Shown): void {
    if (performance.now() - since < READING_MS) this.uncounted++;
    this.end(item.key, "dropped");
  }

  /** For a screen that is too small for what is on it. */
  private makeRoom(): void {
    const older = [...this.shown.values()];
    const newest = older.pop();
    const oldest = older.find(({ item }) => !isCritical(item));
    if (!newest || older.length === 0) this.removeCounters();
    else if (oldest && (!newest.waited || isCritical(newest.item))) this.pushOff(oldest);
    else {
      this.keepWaiting(newest.item.key, true);
      this.full = true;
    }
  }

  private showSoon(): void {
    if (this.batchPending) return;
    this.batchPending = true;
    after(Math.max(0, this.lastBatch + BATCH_MS - performance.now()), () => {
      if (this.away) this.followUser();
      else this.showBatch();
      this.batchPending = false;
    });
  }

  private showBatch(): void {
    if (this.fresh.size) this.lastBatch = performance.now();
    for (const item of this.fresh.values()) this.admit(item);
    while (!this.full && this.shown.size < MAX_SETTLED) {
      const item = this.backlog.next();
      if (!item) break;
      this.show(item, true);
    }
    if (this.uncounted > 0) {
      this.skipped = this.uncounted + (this.stack.has(SKIPPED) ? this.skipped : 0);
      this.uncounted = 0;
      this.showCounter(SKIPPED, `${this.skipped} earlier ${this.skipped === 1 ? "message" : "messages"} skipped`);
    }
    if (this.backlog.items.length) this.showCounter(WAITING, `${this.backlog.items.length} more waiting`, 0);
    else this.stack.remove(WAITING, true);
  }

  private admit(item: Item): void {
    const ordinary = [...this.shown.values()].filter((each) => !isCritical(each.item));
    if (!this.shown.has(item.key)) {
      if (isCritical(item) && this.shown.size - ordinary.length >= MAX_SETTLED) {
        this.keepWaiting(item.key, false);
        return;
      }
      if (ordinary[0] && this.shown.size >= MAX_ON_SCREEN) this.pushOff(ordinary[0]);
    }
    this.fresh.delete(item.key);
    this.show(item, false);
  }

  private show(item: Item, waited: boolean): void {
    const { key, rules, notification } = item;
    this.shown.set(key, { since: performance.now(), waited, ...this.shown.get(key), item });
    const [book, { warn }] = [this.settings().styles(), this.stage];
    if (!notification) {
      this.stack.show(
        key,
        rules.map((rule) => noticeFor(item.message, rule, book, warn)),
      );
      return;
    }
    const onClick = (action: string | undefined): void => {
      if (this.shown.get(key)?.item !== item) return;
      if (action !== undefined) item.replies.onAction(action);
      if (action === undefined || !notification.resident) this.end(key, "dismissed");
    };
    this.stack.show(key, [{ notification, ...notificationLook(notification, rules, book, warn), onClick }]);
  }

  private showCounter(key: Key, text: string, timeout?: number): void {
    const rule = { keywords: [], icon: "info", timeout };
    this.stack.show(key, [noticeFor({ text }, rule, this.settings().styles(), this.stage.warn)]);
  }

  private removeCounters(): void {
    for (const key of [SKIPPED, WAITING]) this.stack.remove(key, false);
  }
}
