// The notifier's state under random use, with a clock and a screen of the test's own, and the file that keeps it.
import { expect } from "bun:test";
import fc from "fast-check";
import { historyRows } from "../../../lib/notify/history.ts";
import { appOf } from "../../../lib/notify/notice.ts";
import { readNotification } from "../../../lib/notify/notification.ts";
import { MAX_FOLDED_IDS, Notifier } from "../../../lib/notify/notifier.ts";
import { MAX_SHOWN, MAX_WAITING } from "../../../lib/notify/queue.ts";
import { decodeSnapshot, headerLine, noticeLine } from "../../../lib/notify/records.ts";
import { historyLines, jsonLine } from "../../../lib/notify/status.ts";
import { loadSettings } from "../../../lib/settings/settings.ts";
import { anyText } from "../../support/arbitrary.ts";

const SETTINGS = loadSettings([], []);
const small = fc.nat(7);
const sent = fc.record({
  app: fc.constantFrom("a", "a", "a", "b", "c", "d", "e", "f", "g"),
  summary: fc.constantFrom("same", undefined, undefined),
  time: fc.constantFrom(-1, -1, -1, 0, 1500),
  urgency: fc.constantFrom(1, 1, 1, 0, 2),
  actions: fc.constantFrom([], [], [], ["default", ""], ["yes", "Yes"]),
  tag: fc.constantFrom(undefined, undefined, undefined, "tag"),
});
const step = fc.oneof(
  { weight: 10, arbitrary: fc.tuple(fc.constant("send"), sent) },
  { weight: 1, arbitrary: fc.tuple(fc.constant("flood"), sent, fc.constantFrom(8, 8, 8, 25, 110)) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("replace"), sent, small) },
  { weight: 5, arbitrary: fc.tuple(fc.constant("wait"), fc.constantFrom(60, 1100, 6000)) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom("close", "dismiss", "act", "restore", "message"), small) },
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constant("pause"), fc.constantFrom(undefined, undefined, {}, { allow: "critical" })),
  },
  { weight: 1, arbitrary: fc.tuple(fc.constant("lock"), fc.boolean()) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("monitor"), small) },
);

/** Stands in for the senders, the user and the screen, and checks each ending as it comes. */
class Desktop {
  now = 0;
  /** How many cards fit; 0 is no monitor. */
  room = 7;
  locked = false;
  serial = 0;
  /** By id, until its NotificationClosed. */
  open = new Map();
  /** By notice: since when it has been on screen. */
  drawn = new Map();
  /** The endings that the present step may cause beside those of the queue. */
  asked = [];
  notifier = new Notifier(
    () => SETTINGS,
    () => this.now,
  );

  constructor() {
    this.notifier.senders = { onClosed: (id, ending) => this.closed(id, ending), onAction: () => undefined };
  }

  closed(id, ending) {
    const { stays, critical, hasButtons, seen } = this.open.get(id) ?? expect.unreachable(`${id} ended twice`);
    const sticky = stays || critical || hasButtons;
    const { waiting } = this.notifier.queue;
    if (ending === "skipped") {
      const folded = this.notifier.notices.some(({ openIds }) => openIds.length === MAX_FOLDED_IDS);
      expect(folded || waiting.filter((notice) => notice.policy.sticky === sticky).length >= MAX_WAITING).toBe(true);
    } else if (ending === "pushed-off") expect({ sticky, seen }).toEqual({ sticky: false, seen: true });
    else if (ending === "expired") expect({ stays, seen }).toEqual({ stays: false, seen: true });
    else expect(this.asked).toContain(ending);
    this.open.delete(id);
  }

  send({ app, summary = `n ${this.serial++}`, time, urgency, actions, tag }, replaces = 0) {
    this.asked = tag ? ["replaced"] : [];
    const call = [app, replaces, "", summary, "", actions, { urgency, synchronous: tag }, time];
    const critical = urgency === 2;
    const facts = {
      stays: time === 0 || (critical && time < 0),
      critical,
      hasButtons: actions[0] === "yes",
      seen: false,
    };
    // The sender gets its id before any signal, though a limit may end it within the call.
    const endings = [];
    this.notifier.senders.onClosed = (...ending) => endings.push(ending);
    const id = this.notifier.notify(readNotification(call), replaces);
    this.notifier.senders.onClosed = (...ending) => this.closed(...ending);
    expect(replaces !== 0 || !this.open.has(id)).toBe(true);
    this.open.set(id, facts);
    for (const ending of endings) this.closed(...ending);
  }

  /** Draws, and takes off what does not fit, as the presenter does. */
  draw() {
    const { queue } = this.notifier;
    while (queue.shown.length > this.room && this.notifier.shrink());
    this.drawn = new Map(queue.shown.map((notice) => [notice, this.drawn.get(notice) ?? this.markDrawn(notice)]));
    expect(queue.shown.length).toBeLessThanOrEqual(this.locked ? 0 : Math.min(this.room, MAX_SHOWN));
    const held = this.notifier.notices.flatMap(({ openIds }) => openIds);
    expect(held.sort().join()).toBe([...this.open.keys()].sort().join());
    // The screen is never left empty while something could show.
    expect(queue.shown.length > 0 || !queue.waiting.some((notice) => this.notifier.canShow(notice))).toBe(true);
  }

  markDrawn(notice) {
    this.notifier.queue.markDrawn(notice.key);
    for (const id of notice.openIds) this.open.get(id).seen = true;
    return this.now;
  }

  run([kind, argument, more]) {
    const { notifier } = this;
    const ids = [...this.open.keys()];
    const shown = notifier.queue.shown.filter((_, index) => index === argument);
    this.asked = [{ close: "closed", dismiss: "dismissed", act: "action" }[kind]];
    if (kind === "send") this.send(argument);
    else if (kind === "flood") for (let n = 0; n < more; n++) this.send(argument);
    else if (kind === "replace") this.send(argument, ids[more] ?? 9990 + more);
    else if (kind === "close") notifier.close(ids[argument] ?? 5);
    else if (kind === "dismiss") notifier.end(shown, "dismissed");
    else if (kind === "act") for (const notice of shown) notifier.invoke(notice, "yes");
    else if (kind === "restore") notifier.restore();
    else if (kind === "message") notifier.receive({ text: "text", id: argument > 3 ? "name" : undefined });
    else if (kind === "pause") notifier.setPause(argument);
    else if (kind === "wait") {
      this.now += argument;
      const due = [...this.drawn].filter(([{ policy }, since]) => policy.timeout && this.now - since >= policy.timeout);
      notifier.end(
        due.map(([notice]) => notice),
        "expired",
      );
    } else {
      this[kind === "lock" ? "locked" : "room"] = argument;
      notifier.refresh(!this.locked && this.room > 0);
    }
    this.draw();
  }
}

const storedNotice = fc
  .record({
    app: anyText,
    summary: anyText,
    body: anyText,
    label: anyText,
    urgency: fc.nat(2),
    time: fc.integer({ min: -1 }),
  })
  .map(({ app, summary, body, label, urgency, time }) => {
    const hints = { urgency, bgcolor: "#10203040", value: 3, synchronous: label, resident: true };
    const notification = readNotification(
      [app, 0, "", summary, body, ["default", "", "a", label], hints, time],
      "info",
    );
    return { notification, id: 1, openIds: [1], count: 2, time: 5, replaces: false, restored: false };
  });
const fileOf = (notices) =>
  headerLine(0) + notices.map((notice, key) => noticeLine({ ...notice, key }, "expired")).join("");

export const PROPERTIES = {
  "every id ends exactly once, and one that asked to stay only by a person, its sender or a limit": fc.property(
    fc.array(step, { maxLength: 60, size: "max" }),
    (steps) => {
      const desktop = new Desktop();
      for (const each of [...steps, ["pause", undefined], ["lock", false], ["monitor", 7]]) desktop.run(each);
      // All that waits gets its turn on screen.
      const { notifier } = desktop;
      desktop.asked = ["dismissed"];
      while (notifier.queue.shown.length) {
        notifier.end(notifier.queue.shown, "dismissed");
        desktop.draw();
      }
      expect([notifier.notices.length, desktop.open.size]).toEqual([0, 0]);
      const ids = notifier.history.entries.map(({ notice }) => notice.id);
      expect(new Set(ids).size).toBe(ids.length);
    },
  ),

  "a flood from one app leaves another's notification on screen, whichever comes first": fc.property(
    sent,
    sent,
    fc.nat(30),
    (flood, other, before) => {
      const desktop = new Desktop();
      desktop.run(["flood", { ...flood, app: "flood" }, before]);
      desktop.run(["send", other]);
      desktop.run(["flood", { ...flood, app: "flood" }, 30]);
      expect(desktop.notifier.queue.shown.map(appOf)).toContain(other.app);
    },
  ),

  "a history file that is cut anywhere keeps each whole entry as it was": fc.property(
    fc.array(storedNotice, { maxLength: 4 }),
    fc.nat(),
    (notices, cut) => {
      const bytes = Buffer.from(fileOf(notices));
      const text = bytes.subarray(0, cut % (bytes.length + 1)).toString();
      const read = decodeSnapshot(text).history.map(({ notice }) => notice);
      expect(read.length).toBeGreaterThanOrEqual(text.split("\n").length - 2);
      expect(read).toEqual(notices.slice(0, read.length).map((notice, key) => ({ ...notice, key })));
    },
  ),

  "a history file with any value in any field is read, and prints no control character": fc.property(
    storedNotice,
    fc.constantFrom("key", "id", "openIds", "count", "time", "ending", "notify", "picture", "message", "pause"),
    fc.oneof(fc.jsonValue(), fc.record({ text: anyText })),
    (notice, field, value) => {
      const record = {
        ...JSON.parse(fileOf([notice]).split("\n")[1]),
        ...(field === "message" && { notify: 0 }),
        [field]: value,
      };
      const rows = historyRows(decodeSnapshot(`${headerLine(0)}${JSON.stringify(record)}\n`).history);
      expect(historyLines(rows) + jsonLine(rows)).toMatch(new RegExp(`^(\\P{Cc}*\\n){${rows.length + 1}}$`, "u"));
    },
  ),
};
