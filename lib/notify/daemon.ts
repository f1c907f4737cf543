// org.freedesktop.Notifications: ids, tags and signals.
import { Bus } from "../desktop/dbus/bus.ts";
import { type Interface, Service } from "../desktop/dbus/service.ts";
import type { Stage } from "../overlay/stage.ts";
import type { Warn } from "../system/error.ts";
import { claimName, NOTIFICATIONS } from "./bus-name.ts";
import type { Ending } from "./item.ts";
import { type NotifyArguments, readNotification, TAG_HINTS } from "./notification.ts";
import type { Notifier } from "./notifier.ts";
import { Pictures } from "./pictures.ts";

const PATH = "/org/freedesktop/Notifications";
const SPECIFICATION = "1.2";
const CAPABILITIES = ["actions", "body", "body-markup", "icon-static", ...TAG_HINTS];
const REASONS: Record<Ending, number> = { expired: 1, dismissed: 2, closed: 3, dropped: 4 };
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

interface Live {
  /** Its place in the notifier, which a replacement inherits. */
  key: symbol;
  /** With the app's name. */
  tag: string | undefined;
}

/** Every id that is given out ends with one NotificationClosed. */
class Daemon {
  readonly service: Service;
  private readonly notifier: Notifier;
  private readonly pictures: Pictures;
  private readonly live = new Map<number, Live>();
  private lastId = 0;

  constructor(bus: Bus, notifier: Notifier, version: string, warn: Warn) {
    this.notifier = notifier;
    this.pictures = new Pictures(warn);
    const methods: Interface["methods"] = {
      Notify: { takes: NOTIFY, gives: { id: "u" }, run: (...call: NotifyArguments) => [this.notify(call)] },
      CloseNotification: { takes: { id: "u" }, run: (id: number) => this.close(id) },
      GetCapabilities: { gives: { capabilities: "as" }, run: () => [CAPABILITIES] },
      GetServerInformation: {
        gives: { name: "s", vendor: "s", version: "s", spec_version: "s" },
        run: () => ["osd", "osd", version, SPECIFICATION],
      },
    };
    const signals = { NotificationClosed: { id: "u", reason: "u" }, ActionInvoked: { id: "u", action_key: "s" } };
    this.service = new Service(bus, PATH, { name: NOTIFICATIONS, methods, signals });
  }

  private notify(call: NotifyArguments): number {
    const notification = readNotification(call, this.pictures);
    // Scripts make an id up and keep to it, so an unknown one is adopted.
    const id = call[1] || this.freshId();
    const tag = notification.tag ? `${notification.app}\0${notification.tag}` : undefined;
    const twin =
      tag === undefined ? undefined : this.live.entries().find(([at, each]) => at !== id && each.tag === tag);
    const key = this.live.get(id)?.key ?? twin?.[1].key ?? Symbol();
    if (twin?.[1].key === key) this.ended(twin[0], "dropped");
    else if (twin) this.notifier.end(twin[1].key, "dropped");
    this.live.set(id, { key, tag });
    this.notifier.notify(key, notification, {
      onEnd: (ending) => this.ended(id, ending),
      onAction: (action) => this.service.emit("ActionInvoked", id, action),
    });
    return id;
  }

  /** The specification wants an error for an unknown id, but senders close what has just expired, and dunst allows it. */
  private close(id: number): [] {
    const live = this.live.get(id);
    if (live) this.notifier.end(live.key, "closed");
    return [];
  }

  private freshId(): number {
    do this.lastId = (this.lastId % 0xffffffff) + 1;
    while (this.live.has(this.lastId));
    return this.lastId;
  }

  private ended(id: number, ending: Ending): void {
    this.live.delete(id);
    this.service.emit("NotificationClosed", id, REASONS[ending]);
  }
}

/** Throws if another program has the name. Losing the bus is the stage's failure: the session has ended. */
export async function serveNotifications(notifier: Notifier, stage: Stage, version: string): Promise<void> {
  const bus = new Bus("session");
  await claimName(bus);
  const { service } = new Daemon(bus, notifier, version, stage.warn);
  bus.listen((message) => service.answer(message), stage.onError);
  notifier.openFont();
}
