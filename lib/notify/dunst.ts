// The interface that dunstctl calls, and that bars read for dunst's pause and counts.
import type { Interface } from "../desktop/dbus/object.ts";
import { OsdError } from "../system/error.ts";
import { peek } from "../system/runtime.ts";
import { escapeMarkup } from "../widgets/notification.ts";
import type { HistoryEntry } from "./history.ts";
import { appOf, urgencyOf } from "./notice.ts";
import { DEFAULT_ACTION } from "./notification.ts";
import type { Notifier } from "./notifier.ts";

/** dunst shows a notification whose level is at least the pause's. Its stock config gives urgencies these levels. */
const [NORMAL_LEVEL, CRITICAL_LEVEL, FULL_PAUSE] = [30, 60, 100];

/** D-Bus takes only well-formed text with no NUL. */
const text = (value: string): [string, string] => ["s", value.toWellFormed().replaceAll("\0", "")];

function describe({ notice }: HistoryEntry, bootTime: number): [string, unknown][] {
  const { message, notification } = notice;
  const { value = -1, timeout = 0 } = notification ?? message;
  const summary = notification ? notification.summary : message.text;
  const body = notification?.bodySource ?? "";
  return Object.entries({
    body: text(body),
    message: text(`<b>${escapeMarkup(summary)}</b>\n${body}`.trimEnd()),
    summary: text(summary),
    appname: text(appOf(notice)),
    category: text(notification?.category ?? ""),
    default_action_name: text(DEFAULT_ACTION),
    icon_path: text(""),
    id: ["i", notice.id | 0],
    // Scripts compare this with the machine's uptime. Both times are in microseconds.
    timestamp: ["x", BigInt(Math.round(Math.max(0, notice.time - bootTime))) * 1000n],
    timeout: ["x", BigInt(timeout) * 1000n],
    progress: ["i", Math.min(Math.round(value), 2 ** 31 - 1)],
    stack_tag: text(notification?.tag ?? ""),
    urgency: text(urgencyOf(notice).toUpperCase()),
  });
}

export function dunstInterface(notifier: Notifier): Interface {
  const { queue, history } = notifier;
  /** Like dunst, it takes the only action of a notification that has no default one. */
  const actOn = (position: number): void => {
    const notice = queue.shown[position];
    if (!notice && position > 0) throw new OsdError("argument", `only ${queue.shown.length} are on screen`);
    const actions = notice?.notification?.actions ?? [];
    const action = actions.length === 1 ? actions[0] : actions.find(({ key }) => key === DEFAULT_ACTION);
    if (notice && action) notifier.invoke(notice, action.key);
  };
  const listHistory = (): unknown[] => {
    const bootTime = Date.now() - Number.parseFloat(peek("/proc/uptime") ?? "0") * 1000;
    return [history.entries.toReversed().map((entry) => describe(entry, bootTime))];
  };
  const pauseLevel = (): number => {
    const allow = notifier.allowedInPause;
    return allow === undefined ? 0 : { normal: NORMAL_LEVEL, critical: CRITICAL_LEVEL, none: FULL_PAUSE }[allow];
  };
  const setPauseLevel = (level: number): void => {
    const allow = level <= NORMAL_LEVEL ? "normal" : level <= CRITICAL_LEVEL ? "critical" : "none";
    notifier.setPause(level === 0 ? undefined : { allow });
  };
  return {
    name: "org.dunstproject.cmd0",
    methods: {
      NotificationAction: { takes: { position: "u" }, run: actOn },
      NotificationCloseLast: { run: () => notifier.end(notifier.newestFirst.slice(0, 1), "dismissed") },
      NotificationCloseAll: { run: () => notifier.end(notifier.notices, "dismissed") },
      NotificationListHistory: { gives: { notifications: "aa{sv}" }, run: listHistory },
      NotificationShow: { run: () => void notifier.restore() },
      NotificationPopHistory: { takes: { id: "u" }, run: (id: number) => void notifier.restore(id) },
      NotificationRemoveFromHistory: { takes: { id: "u" }, run: (id: number) => notifier.forget(id) },
      NotificationClearHistory: { run: () => notifier.forget() },
      Ping: { run: () => undefined },
    },
    properties: {
      paused: {
        type: "b",
        get: () => notifier.pause !== undefined,
        set: (paused: boolean) => notifier.setPause(paused ? {} : undefined),
      },
      pauseLevel: { type: "u", get: pauseLevel, set: setPauseLevel },
      displayedLength: { type: "u", get: () => queue.shown.length },
      waitingLength: { type: "u", get: () => queue.waiting.length },
      historyLength: { type: "u", get: () => history.entries.length },
    },
  };
}
