// The notifier on the session bus: org.freedesktop.Notifications, and dunst's interface beside it.
import type { Bus } from "../desktop/dbus/bus.ts";
import { BusObject, type Interface } from "../desktop/dbus/object.ts";
import { createBitmap } from "../render/pixels.ts";
import type { OsdError, Warn } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { VERSION } from "../system/version.ts";
import { NOTIFICATIONS } from "./bus-name.ts";
import { dunstInterface } from "./dunst.ts";
import type { Ending } from "./notice.ts";
import { type NotifyArguments, pictureHints, readNotification, TAG_HINTS } from "./notification.ts";
import type { Notifier } from "./notifier.ts";
import { Pictures } from "./pictures.ts";

const PATH = "/org/freedesktop/Notifications";
const SPECIFICATION = "1.2";
const CAPABILITIES = ["actions", "body", "body-markup", "icon-static", ...TAG_HINTS];
const REASONS: Partial<Record<Ending, number>> = { expired: 1, dismissed: 2, action: 2, closed: 3 };
const OTHER_REASON = 4;
const NOTIFY = {
  app_name: "s",
  replaces_id: "u",
  app_icon: "s",
  summary: "s",
  body: "s",
  actions: "as",
  hints: "a{sv}",
  expire_timeout: "i",
};
const SIGNALS = {
  NotificationClosed: { id: "u", reason: "u" },
  ActionInvoked: { id: "u", action_key: "s" },
  ActivationToken: { id: "u", activation_token: "s" },
};
/** Keeps a picture's place while it is decoded, so that the words do not move when it comes. */
const BLANK = createBitmap(1, 1);

interface BusOptions {
  warn: Warn;
  onLost(error: OsdError): void;
}

/** Answers on a bus where we have the name. The result leaves the bus, which releases the name. */
export function serveNotifications(bus: Bus, notifier: Notifier, { warn, onLost }: BusOptions): Cancel {
  const pictures = new Pictures(warn);
  const notify = (...call: NotifyArguments): number[] => {
    const picture = pictures.firstOf(pictureHints(call));
    const notification = readNotification(call, picture instanceof Promise ? BLANK : picture);
    if (picture instanceof Promise) void picture.then((found) => notifier.setPicture(notification, found));
    return [notifier.notify(notification, call[1])];
  };
  const standard: Interface = {
    name: NOTIFICATIONS,
    signals: SIGNALS,
    methods: {
      Notify: { takes: NOTIFY, gives: { id: "u" }, run: notify },
      // An unknown id is no error, as in dunst, because senders close what has just expired.
      CloseNotification: { takes: { id: "u" }, run: (id: number) => notifier.close(id) },
      GetCapabilities: { gives: { capabilities: "as" }, run: () => [CAPABILITIES] },
      GetServerInformation: {
        gives: { name: "s", vendor: "s", version: "s", spec_version: "s" },
        run: () => ["osd", "osd", VERSION, SPECIFICATION],
      },
    },
  };
  const object = new BusObject(bus, PATH, [standard, dunstInterface(notifier)]);
  notifier.senders = {
    onClosed: (id, ending) => object.emit(standard, "NotificationClosed", id, REASONS[ending] ?? OTHER_REASON),
    onAction: (id, key, token) => {
      if (token !== undefined) object.emit(standard, "ActivationToken", id, token);
      object.emit(standard, "ActionInvoked", id, key);
    },
  };
  const unsubscribe = notifier.subscribe(() => object.announceChangesSoon());
  bus.listen((message) => object.answer(message), onLost);
  return () => {
    unsubscribe();
    notifier.senders = undefined;
    pictures.close();
    object.close();
    bus.close();
  };
}
