// The notifier's state: what shows and waits, the ids, the history and the pause. It knows no display and no socket.
import type { PauseLevel } from "../settings/rules.ts";
import type { Settings } from "../settings/settings.ts";
import type { Cancel } from "../system/loop.ts";
import { History } from "./history.ts";
import type { RuleMatch } from "./matching.ts";
import { type Content, type Ending, isIdentical, type Notice, type StoredNotice } from "./notice.ts";
import { DEFAULT_ACTION, type Notification } from "./notification.ts";
import { type Pause, passesPause } from "./pause.ts";
import { policyFor } from "./policy.ts";
import type { Message } from "./protocol.ts";
import { Queue } from "./queue.ts";
import type { Snapshot } from "./records.ts";
import { withThumbnail } from "./thumbnail.ts";

/** Past this many identical ones, the count goes on but the oldest ids are closed. */
export const MAX_FOLDED_IDS = 100;
/** dunst's interface lists ids as signed numbers. */
const MAX_ID = 2 ** 31 - 1;

/** The way back to the senders of notifications. */
export interface Senders {
  onClosed(id: number, ending: Ending): void;
  onAction(id: number, key: string, activationToken: string | undefined): void;
}

export class Notifier {
  readonly history = new History();
  readonly queue: Queue;
  pause: Pause | undefined;
  /** Undefined while the notifier is not on the bus. */
  senders: Senders | undefined;
  /** False while the screen is locked or blank, or has no monitor. */
  private visible = true;
  private lastId = 0;
  private lastKey = 0;
  private readonly settings: () => Settings;
  private readonly listeners = new Set<(forgot: boolean) => void>();

  constructor(settings: () => Settings, now: () => number = () => performance.now()) {
    this.settings = settings;
    this.queue = new Queue({
      canShow: (notice) => this.canShow(notice),
      onEnd: (notice, ending) => this.recordEnd(notice, ending),
      now,
    });
  }

  get notices(): Notice[] {
    return [...this.queue.shown, ...this.queue.waiting];
  }

  /** What is on screen. */
  get newestFirst(): Notice[] {
    return this.queue.shown.toSorted((a, b) => b.time - a.time || b.key - a.key);
  }

  /** Undefined if there is no pause. */
  get allowedInPause(): PauseLevel | undefined {
    return this.pause && (this.pause.allow ?? this.settings().pauseAllow ?? "none");
  }

  get snapshot(): Snapshot {
    return { pause: this.pause, lastId: this.lastId, notices: this.notices, history: this.history.entries };
  }

  /** Calls back after each change. `forgot` is true when the user has removed words from the history. */
  subscribe(onChange: (forgot: boolean) => void): Cancel {
    this.listeners.add(onChange);
    return () => this.listeners.delete(onChange);
  }

  /** Adds what an earlier notifier left. */
  load({ pause, lastId, notices, history }: Snapshot): void {
    const withNewKey = (notice: StoredNotice): StoredNotice => ({ ...notice, key: ++this.lastKey });
    this.pause ??= pause;
    this.lastId = Math.max(this.lastId, lastId);
    for (const { notice, ending } of history) this.history.add({ notice: withNewKey(notice), ending });
    const oldestFirst = notices.toSorted((a, b) => a.key - b.key).map(withNewKey);
    this.queue.append(oldestFirst.map((notice) => ({ ...notice, policy: policyFor(notice, this.settings()).policy })));
    this.changed();
  }

  canShow(notice: Notice): boolean {
    const allowed = this.allowedInPause;
    return this.visible && (allowed === undefined || passesPause(notice, allowed));
  }

  /** Call it when the screen or the settings may have changed. */
  refresh(visible: boolean = this.visible): void {
    this.visible = visible;
    this.queue.refresh();
    this.changed();
  }

  /** For a screen that is too small. False if nothing more can be taken off it. */
  shrink(): boolean {
    const shrunk = this.queue.shrink();
    this.changed();
    return shrunk;
  }

  setPause(pause: Pause | undefined): void {
    this.pause = pause;
    this.refresh();
  }

  /** Says why the message is not shown, if it is not. */
  receive(message: Message): RuleMatch["refusal"] {
    const named = message.id !== undefined;
    const previous = named
      ? this.queue.find((notice) => notice.message?.id === message.id && !notice.restored)
      : undefined;
    if (!message.close) return this.add({ message }, previous?.id ?? this.freshId(), named, previous);
    if (previous) this.end([previous], "closed");
    return undefined;
  }

  /** Gives the notification's id. Scripts make up an id and keep to it, so an unknown `replacesId` is adopted. */
  notify(notification: Notification, replacesId: number): number {
    const { app, tag } = notification;
    const id = replacesId || this.freshId();
    const holder = replacesId ? this.holderOf(id) : undefined;
    const previous = holder && !this.unfold(holder, id) ? holder : undefined;
    const hasSameTag = (notice: Notice): boolean =>
      notice !== previous && !notice.restored && notice.notification?.tag === tag && notice.notification.app === app;
    const tagged = tag ? this.queue.find(hasSameTag) : undefined;
    if (tagged && previous) this.queue.remove([tagged]);
    for (const replaced of tagged?.openIds ?? []) this.senders?.onClosed(replaced, "replaced");
    this.add({ notification }, id, replacesId !== 0 || tag !== "", previous ?? tagged);
    return id;
  }

  /** For a notification whose picture took a while to read. */
  setPicture(notification: Notification, picture: Notification["picture"]): void {
    const content = { message: undefined, notification: { ...notification, picture } };
    const notice = this.queue.find((each) => each.notification === notification);
    const entry = this.history.entries.find((each) => each.notice.notification === notification);
    if (notice) this.queue.put({ ...notice, ...content });
    else if (entry) this.history.update(entry, withThumbnail({ ...entry.notice, ...content }));
    this.changed();
  }

  /** A sender takes its notification back. */
  close(id: number): void {
    const notice = this.holderOf(id);
    if (notice) this.endOne(notice, id, "closed");
  }

  end(notices: readonly Notice[], ending: Ending): void {
    this.queue.remove(notices);
    for (const notice of notices.toSorted((a, b) => a.time - b.time || a.key - b.key)) this.recordEnd(notice, ending);
    this.changed();
  }

  /** A button answers only the newest of several identical questions, since each has its own sender. */
  invoke(notice: Notice, key: string, options: { id?: number; activationToken?: string } = {}): void {
    const { id = notice.openIds.at(-1), activationToken } = options;
    if (id === undefined) return;
    this.senders?.onAction(id, key, activationToken);
    if (notice.notification?.resident) return;
    if (key === DEFAULT_ACTION) this.end([notice], "action");
    else this.endOne(notice, id, "action");
  }

  /** Its sender has been told that it closed, so it comes back without actions. False if there is no such entry. */
  restore(id?: number): boolean {
    const entry = id === undefined ? this.history.entries.at(-1) : this.history.find(id);
    if (!entry) return false;
    const { notification } = entry.notice;
    const content = notification && { notification: { ...notification, actions: [], transient: false } };
    const notice = { ...entry.notice, ...content, key: ++this.lastKey, restored: true } as StoredNotice;
    this.history.remove(entry);
    this.queue.put({ ...notice, policy: policyFor(notice, this.settings()).policy });
    this.changed();
    return true;
  }

  /** Removes one entry of the history, or all. */
  forget(id?: number): void {
    this.history.entries = this.history.entries.filter(({ notice }) => id !== undefined && notice.id !== id);
    this.changed(true);
  }

  private holderOf(id: number): Notice | undefined {
    return this.queue.find((notice) => notice.openIds.includes(id));
  }

  /** Takes one id out of several identical notifications. False if it is the only one. */
  private unfold(notice: Notice, id: number): boolean {
    const openIds = notice.openIds.filter((other) => other !== id);
    const newest = openIds.at(-1);
    if (newest !== undefined) this.queue.put({ ...notice, id: newest, openIds, count: notice.count - 1 });
    return newest !== undefined;
  }

  private endOne(notice: Notice, id: number, ending: Ending): void {
    if (!this.unfold(notice, id)) {
      this.end([notice], ending);
      return;
    }
    this.senders?.onClosed(id, ending);
    this.changed();
  }

  private add(content: Content, id: number, replaces: boolean, previous: Notice | undefined): RuleMatch["refusal"] {
    const key = previous?.key ?? ++this.lastKey;
    const openIds = content.notification ? [id] : [];
    const stored: StoredNotice = {
      ...content,
      key,
      id,
      openIds,
      count: 1,
      time: Date.now(),
      replaces,
      restored: false,
    };
    const { policy, refusal } = policyFor(stored, this.settings());
    const notice: Notice = { ...stored, policy };
    if (!refusal) this.queue.put(replaces ? notice : this.folded(notice));
    else {
      // A message that the rules refuse leaves the earlier one of its name on screen.
      if (previous?.notification) this.queue.remove([previous]);
      this.recordEnd({ ...notice, key: ++this.lastKey }, refusal);
    }
    this.changed();
    return refusal;
  }

  private folded(notice: Notice): Notice {
    const twin = this.queue.find((other) => !other.replaces && !other.restored && isIdentical(other, notice));
    if (!twin || twin.policy.sticky !== notice.policy.sticky) return notice;
    const openIds = [...twin.openIds, ...notice.openIds];
    for (const id of openIds.slice(0, -MAX_FOLDED_IDS)) this.senders?.onClosed(id, "skipped");
    return { ...notice, key: twin.key, openIds: openIds.slice(-MAX_FOLDED_IDS), count: twin.count + 1 };
  }

  private recordEnd({ policy, ...notice }: Notice, ending: Ending): void {
    for (const id of notice.openIds) this.senders?.onClosed(id, ending);
    if (!policy.history) return;
    // Scripts use one id again and again, and each entry needs its own for `restore`.
    const namesake = this.history.find(notice.id);
    if (namesake) this.history.update(namesake, { ...namesake.notice, id: this.freshId() });
    this.history.add({ notice: withThumbnail({ ...notice, openIds: [] }), ending });
  }

  private freshId(): number {
    const isTaken = (id: number): boolean =>
      Boolean(this.queue.find((notice) => notice.id === id || notice.openIds.includes(id)) ?? this.history.find(id));
    do this.lastId = (this.lastId % MAX_ID) + 1;
    while (isTaken(this.lastId));
    return this.lastId;
  }

  private changed(forgot: boolean = false): void {
    for (const listener of this.listeners) listener(forgot);
  }
}
