// The notifier's state: what shows and waits, the ids, the history and the pause. It knows no display and no socket.
import type { PauseLevel } from "../settings/rules.ts";
import type { Settings } from "../settings/settings.ts";
import type { Cancel } from "../system/loop.ts";
import { History } from "./history.ts";
import { type Content, type Ending, type Item, isIdentical, type StoredItem } from "./item.ts";
import type { Match } from "./matching.ts";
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
      canShow: (item) => this.canShow(item),
      onEnd: (item, ending) => this.recordEnd(item, ending),
      now,
    });
  }

  get items(): Item[] {
    return [...this.queue.shown, ...this.queue.waiting];
  }

  /** What is on screen. */
  get newestFirst(): Item[] {
    return this.queue.shown.toSorted((a, b) => b.time - a.time || b.key - a.key);
  }

  /** Undefined if there is no pause. */
  get allowedInPause(): PauseLevel | undefined {
    return this.pause && (this.pause.allow ?? this.settings().pauseAllow ?? "none");
  }

  get snapshot(): Snapshot {
    return { pause: this.pause, lastId: this.lastId, items: this.items, history: this.history.entries };
  }

  /** Calls back after each change. `forgot` is true when the user has removed words from the history. */
  subscribe(onChange: (forgot: boolean) => void): Cancel {
    this.listeners.add(onChange);
    return () => this.listeners.delete(onChange);
  }

  /** Adds what an earlier notifier left. */
  load({ pause, lastId, items, history }: Snapshot): void {
    const withNewKey = (item: StoredItem): StoredItem => ({ ...item, key: ++this.lastKey });
    this.pause ??= pause;
    this.lastId = Math.max(this.lastId, lastId);
    for (const { item, ending } of history) this.history.add({ item: withNewKey(item), ending });
    const oldestFirst = items.toSorted((a, b) => a.key - b.key).map(withNewKey);
    this.queue.append(oldestFirst.map((item) => ({ ...item, policy: policyFor(item, this.settings()).policy })));
    this.changed();
  }

  canShow(item: Item): boolean {
    const allowed = this.allowedInPause;
    return this.visible && (allowed === undefined || passesPause(item, allowed));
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
  receive(message: Message): Match["refusal"] {
    const named = message.id !== undefined;
    const previous = named ? this.queue.find((item) => item.message?.id === message.id && !item.restored) : undefined;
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
    const hasSameTag = (item: Item): boolean =>
      item !== previous && !item.restored && item.notification?.tag === tag && item.notification.app === app;
    const tagged = tag ? this.queue.find(hasSameTag) : undefined;
    if (tagged && previous) this.queue.remove([tagged]);
    for (const replaced of tagged?.openIds ?? []) this.senders?.onClosed(replaced, "replaced");
    this.add({ notification }, id, replacesId !== 0 || tag !== "", previous ?? tagged);
    return id;
  }

  /** For a notification whose picture took a while to read. */
  setPicture(notification: Notification, picture: Notification["picture"]): void {
    const content = { message: undefined, notification: { ...notification, picture } };
    const item = this.queue.find((each) => each.notification === notification);
    const entry = this.history.entries.find((each) => each.item.notification === notification);
    if (item) this.queue.put({ ...item, ...content });
    else if (entry) this.history.update(entry, withThumbnail({ ...entry.item, ...content }));
    this.changed();
  }

  /** A sender takes its notification back. */
  close(id: number): void {
    const item = this.holderOf(id);
    if (item) this.endOne(item, id, "closed");
  }

  end(items: readonly Item[], ending: Ending): void {
    this.queue.remove(items);
    for (const item of items.toSorted((a, b) => a.time - b.time || a.key - b.key)) this.recordEnd(item, ending);
    this.changed();
  }

  /** A button answers only the newest of several identical questions, since each has its own sender. */
  invoke(item: Item, key: string, options: { id?: number; activationToken?: string } = {}): void {
    const { id = item.openIds.at(-1), activationToken } = options;
    if (id === undefined) return;
    this.senders?.onAction(id, key, activationToken);
    if (item.notification?.resident) return;
    if (key === DEFAULT_ACTION) this.end([item], "action");
    else this.endOne(item, id, "action");
  }

  /** Its sender has been told that it closed, so it comes back without actions. False if there is no such entry. */
  restore(id?: number): boolean {
    const entry = id === undefined ? this.history.entries.at(-1) : this.history.find(id);
    if (!entry) return false;
    const { notification } = entry.item;
    const content = notification && { notification: { ...notification, actions: [], transient: false } };
    const item = { ...entry.item, ...content, key: ++this.lastKey, restored: true } as StoredItem;
    this.history.remove(entry);
    this.queue.put({ ...item, policy: policyFor(item, this.settings()).policy });
    this.changed();
    return true;
  }

  /** Removes one entry of the history, or all. */
  forget(id?: number): void {
    this.history.entries = this.history.entries.filter(({ item }) => id !== undefined && item.id !== id);
    this.changed(true);
  }

  private holderOf(id: number): Item | undefined {
    return this.queue.find((item) => item.openIds.includes(id));
  }

  /** Takes one id out of several identical notifications. False if it is the only one. */
  private unfold(item: Item, id: number): boolean {
    const openIds = item.openIds.filter((other) => other !== id);
    const newest = openIds.at(-1);
    if (newest !== undefined) this.queue.put({ ...item, id: newest, openIds, count: item.count - 1 });
    return newest !== undefined;
  }

  private endOne(item: Item, id: number, ending: Ending): void {
    if (!this.unfold(item, id)) {
      this.end([item], ending);
      return;
    }
    this.senders?.onClosed(id, ending);
    this.changed();
  }

  private add(content: Content, id: number, replaces: boolean, previous: Item | undefined): Match["refusal"] {
    const key = previous?.key ?? ++this.lastKey;
    const openIds = content.notification ? [id] : [];
    const stored: StoredItem = { ...content, key, id, openIds, count: 1, time: Date.now(), replaces, restored: false };
    const { policy, refusal } = policyFor(stored, this.settings());
    const item: Item = { ...stored, policy };
    if (!refusal) this.queue.put(replaces ? item : this.folded(item));
    else {
      // A message that the rules refuse leaves the earlier one of its name on screen.
      if (previous?.notification) this.queue.remove([previous]);
      this.recordEnd({ ...item, key: ++this.lastKey }, refusal);
    }
    this.changed();
    return refusal;
  }

  private folded(item: Item): Item {
    const twin = this.queue.find((other) => !other.replaces && !other.restored && isIdentical(other, item));
    if (!twin || twin.policy.sticky !== item.policy.sticky) return item;
    const openIds = [...twin.openIds, ...item.openIds];
    for (const id of openIds.slice(0, -MAX_FOLDED_IDS)) this.senders?.onClosed(id, "skipped");
    return { ...item, key: twin.key, openIds: openIds.slice(-MAX_FOLDED_IDS), count: twin.count + 1 };
  }

  private recordEnd({ policy, ...item }: Item, ending: Ending): void {
    for (const id of item.openIds) this.senders?.onClosed(id, ending);
    if (!policy.history) return;
    // Scripts use one id again and again, and each entry needs its own for `restore`.
    const namesake = this.history.find(item.id);
    if (namesake) this.history.update(namesake, { ...namesake.item, id: this.freshId() });
    this.history.add({ item: withThumbnail({ ...item, openIds: [] }), ending });
  }

  private freshId(): number {
    const isTaken = (id: number): boolean =>
      Boolean(this.queue.find((item) => item.id === id || item.openIds.includes(id)) ?? this.history.find(id));
    do this.lastId = (this.lastId % MAX_ID) + 1;
    while (isTaken(this.lastId));
    return this.lastId;
  }

  private changed(forgot: boolean = false): void {
    for (const listener of this.listeners) listener(forgot);
  }
}
