// The format of the notifier's file: one JSON record a line. A later record of a notice replaces the earlier ones.
import type { Icon } from "../render/icons.ts";
import { createBitmap } from "../render/pixels.ts";
import { type HistoryEntry, MAX_HISTORY } from "./history.ts";
import { type Content, ENDINGS, type Ending, type StoredNotice } from "./notice.ts";
import { type Notification, type NotifyArguments, readNotification, toNotifyArguments } from "./notification.ts";
import { MAX_TIME, type Pause, readPause } from "./pause.ts";
import { isIconName, parseRecord, readMessage } from "./protocol.ts";
import { THUMBNAIL_SIDE, thumbnailOf } from "./thumbnail.ts";

export interface Snapshot {
  pause: Pause | undefined;
  lastId: number;
  notices: readonly StoredNotice[];
  history: readonly HistoryEntry[];
}

const VERSION = 1;
const toLine = (record: object): string => `${JSON.stringify(record)}\n`;

export const headerLine = (lastId: number): string => toLine({ format: "osd-notices", version: VERSION, lastId });
export const pauseLine = (pause: Pause | undefined): string => toLine({ pause: pause ?? null });
export const removalLine = (key: number): string => toLine({ remove: key });

function encodePicture(picture: Icon | undefined): unknown {
  if (typeof picture !== "object") return picture;
  const { width, height, pixels } = thumbnailOf(picture);
  return { width, height, pixels: Buffer.from(pixels.buffer, pixels.byteOffset, pixels.byteLength).toString("base64") };
}

/** With an ending, the notice is in the history. */
export function noticeLine(notice: StoredNotice, ending?: Ending): string {
  const { key, id, openIds, count, time, replaces, restored, message, notification } = notice;
  const content = notification
    ? { notify: toNotifyArguments(notification), picture: encodePicture(notification.picture) }
    : { message };
  return toLine({ key, id, openIds, count, time, replaces, restored, ending, ...content });
}

const isWhole = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isId = (value: unknown): value is number => isWhole(value) && value > 0 && value < 2 ** 32;
const isString = (value: unknown): value is string => typeof value === "string";

function decodePicture(picture: unknown): Icon | undefined {
  if (isString(picture)) return isIconName(picture) ? picture : undefined;
  const { width, height, pixels } = Object(picture) as Record<string, unknown>;
  if (!isId(width) || !isId(height) || Math.max(width, height) > THUMBNAIL_SIDE || !isString(pixels)) return undefined;
  const bitmap = createBitmap(width, height);
  Buffer.from(pixels, "base64").copy(new Uint8Array(bitmap.pixels.buffer));
  return bitmap;
}

/** A stored notification is read like a call from the bus, and so passes the same checks. */
function decodeNotification(call: unknown, picture: unknown): Notification | undefined {
  const [app, , , summary, body, actions, hints, timeout] = Array.isArray(call) ? call : [];
  const texts: unknown[] = [app, summary, body, ...(Array.isArray(actions) ? actions : [undefined])];
  if (!texts.every(isString) || !Number.isSafeInteger(timeout)) return undefined;
  const checked: NotifyArguments = [app, 0, "", summary, body, actions, Object(hints), timeout];
  return readNotification(checked, decodePicture(picture));
}

function decodeNotice(record: Record<string, unknown>): StoredNotice | undefined {
  const { key, id, openIds, count, time, replaces, restored } = record;
  const [notification, message] = [
    decodeNotification(record.notify, record.picture),
    readMessage(Object(record.message)),
  ];
  const content: Content | undefined = notification ? { notification } : message && { message };
  if (!content || !isWhole(key) || !isId(id) || !isId(count) || !isWhole(time) || time > MAX_TIME) return undefined;
  const ids = Array.isArray(openIds) ? openIds.filter(isId) : [];
  return { ...content, key, id, openIds: ids, count, time, replaces: replaces === true, restored: restored === true };
}

/** Passes over each line that cannot be read. Undefined for a file of another version. */
export function decodeSnapshot(text: string): Snapshot | undefined {
  const [header = {}, ...records] = text.split("\n").map(parseRecord);
  if (header.version !== undefined && header.version !== VERSION) return undefined;
  const latest = new Map<unknown, Record<string, unknown>>();
  let pause: Pause | undefined;
  let lastId = isId(header.lastId) ? header.lastId : 0;
  for (const record of records) {
    if ("pause" in record) pause = record.pause ? readPause(Object(record.pause)) : undefined;
    // Ids are given out in order, and one that a sender made up must not make them jump.
    if (isId(record.id) && record.replaces !== true) lastId = Math.max(lastId, record.id);
    // The history is in the order in which its notices ended.
    if (latest.get(record.key)?.ending === undefined) latest.delete(record.key);
    latest.delete(record.remove);
    if (record.key !== undefined) latest.set(record.key, record);
  }
  const notices: StoredNotice[] = [];
  const history: HistoryEntry[] = [];
  for (const record of latest.values()) {
    const [notice, ending] = [decodeNotice(record), ENDINGS.find((each) => each === record.ending)];
    if (notice && ending) history.push({ notice, ending });
    else if (notice && record.ending === undefined) notices.push(notice);
  }
  return { pause, lastId, notices, history: history.slice(-MAX_HISTORY) };
}
