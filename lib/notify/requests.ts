// What the notifier does for the requests on its private socket.
import { OsdError, quote } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import type { Client } from "../system/requests.ts";
import { historyRows } from "./history.ts";
import type { Notice } from "./notice.ts";
import { DEFAULT_ACTION } from "./notification.ts";
import type { Notifier } from "./notifier.ts";
import { readPause } from "./pause.ts";
import type { NotifierStatus } from "./status.ts";

/** A flood changes the counts far more often than a bar can show them. */
const FOLLOW_INTERVAL_MS = 50;

type Request = Record<string, unknown>;

const failure = (message: string): OsdError => new OsdError("command", message);

export function statusOf(notifier: Notifier): NotifierStatus {
  const { pause, queue, history } = notifier;
  return {
    paused: pause !== undefined,
    allow: notifier.allowedInPause ?? null,
    until: pause?.until === undefined ? null : new Date(pause.until).toISOString(),
    shown: queue.shown.length,
    waiting: queue.waiting.length,
    history: history.entries.length,
    dbus: notifier.senders !== undefined,
  };
}

/** `id` is a number, or the name that `osd send --id` gave. */
function noticeNamed({ queue }: Notifier, id: unknown): Notice {
  const notice =
    queue.find(({ message }) => message?.id === id) ??
    queue.find((each) => each.id === Number(id) || each.openIds.includes(Number(id)));
  if (!notice) throw failure(`nothing that shows or waits has the id ${quote(String(id))}`);
  return notice;
}

/** Without an id it is the newest that has actions, so that a volume pop-up does not hide a question from the key. */
function noticeToActOn(notifier: Notifier, id: unknown): Notice | undefined {
  return id === undefined
    ? notifier.newestFirst.find((notice) => notice.notification?.actions.length)
    : noticeNamed(notifier, id);
}

function act(notifier: Notifier, { id, key = DEFAULT_ACTION }: Request): void {
  const notice = noticeToActOn(notifier, id);
  const keys = notice?.notification?.actions.map((action) => action.key) ?? [];
  if (!notice) throw failure("nothing on screen has an action");
  if (keys.length === 0) throw failure(`${notice.id} has no actions`);
  const chosen = keys.find((each) => each === key);
  if (chosen === undefined)
    throw failure(
      `notification ${notice.id} has no action ${quote(String(key))}; choose from ${keys.map(quote).join(", ")}`,
    );
  if (!notifier.senders) throw failure("the notifier is not on the session bus, so the sender cannot be reached");
  // Of identical ones, the sender whose id was named gets the answer.
  notifier.invoke(notice, chosen, { id: notice.openIds.find((each) => each === Number(id)) });
}

function restore(notifier: Notifier, { id }: Request): void {
  const restored = notifier.restore(id === undefined ? undefined : Number(id));
  if (!restored && id !== undefined) throw failure(`nothing in the history has the id ${quote(String(id))}`);
}

/** Gives the answer, which always holds the new status. */
export function answerRequest(notifier: Notifier, request: Request): object {
  const { action, id } = request;
  let answer = {};
  if (action === "dismiss")
    notifier.end(id === undefined ? notifier.newestFirst.slice(0, 1) : [noticeNamed(notifier, id)], "dismissed");
  else if (action === "dismiss-all") notifier.end(notifier.notices, "dismissed");
  else if (action === "pause" || (action === "toggle" && !notifier.pause)) notifier.setPause(readPause(request));
  else if (action === "resume" || action === "toggle") notifier.setPause(undefined);
  else if (action === "action") act(notifier, request);
  else if (action === "actions") {
    const notice = noticeToActOn(notifier, id);
    answer = { actions: notice?.notification?.actions.map((each) => ({ id: notice.id, ...each })) ?? [] };
  } else if (action === "history") answer = { history: historyRows(notifier.history.entries) };
  else if (action === "restore") restore(notifier, request);
  else if (action === "clear") notifier.forget();
  else if (action !== "status") throw new OsdError("argument", `the notifier knows no action ${quote(String(action))}`);
  return { ...answer, status: statusOf(notifier) };
}

/** Sends the status now and after each change, until the client goes. */
export async function streamStatus(notifier: Notifier, client: Client): Promise<undefined> {
  let [sent, sentAt] = ["", 0];
  let cancelSend: Cancel | undefined;
  const send = (): void => {
    cancelSend = undefined;
    const status = statusOf(notifier);
    if (JSON.stringify(status) === sent) return;
    [sent, sentAt] = [JSON.stringify(status), performance.now()];
    client.send({ status });
  };
  const unsubscribe = notifier.subscribe(() => {
    cancelSend ??= after(Math.max(0, sentAt + FOLLOW_INTERVAL_MS - performance.now()), send);
  });
  send();
  await client.gone;
  unsubscribe();
  cancelSend?.();
  return undefined;
}
