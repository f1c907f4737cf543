import { expect } from "bun:test";
import fc from "fast-check";
import { decodeCompoundText } from "../../../lib/desktop/ewmh/compound-text.ts";
import { luaString, readEvents } from "../../../lib/desktop/hyprland/client.ts";
import { toWorkspaces } from "../../../lib/desktop/hyprland/source.ts";
import { NiriState } from "../../../lib/desktop/niri/state.ts";
import { readTitles } from "../../../lib/desktop/wlr/titles.ts";
import { readWorkspaces } from "../../../lib/desktop/wlr/workspaces.ts";
import { decode, encode } from "../../../lib/display/wayland/wire.ts";
import { attempt } from "../../../lib/system/error.ts";
import { anyText, name, soup } from "../../support/arbitrary.ts";

const lineOfText = soup([",", ">>", "<b>", '"', "\\", "&", " "], 8).map((text) => text.replaceAll("\n", ""));
const small = fc.integer({ min: -2, max: 4 });
const anyField = fc.oneof(small, fc.boolean(), anyText, fc.constant("special:x"), fc.jsonValue({ maxDepth: 1 }));
/** An object with some of these keys, each holding a value of any type. */
const fieldsWith = (keys, value = anyField) =>
  fc.record(Object.fromEntries(keys.split(" ").map((key) => [key, value])), { requiredKeys: [] });

const NIRI_EVENTS =
  `WorkspacesChanged WorkspaceActivated WorkspaceUrgencyChanged WorkspaceActiveWindowChanged WindowsChanged
WindowOpenedOrChanged WindowClosed WindowFocusChanged KeyboardLayoutsChanged KeyboardLayoutSwitched Unknown`.split(
    /\s/,
  );
const niriPart = fieldsWith("id idx name output title is_focused is_active names current_idx");
const niriEvent = fc.tuple(
  fc.constantFrom(...NIRI_EVENTS),
  fieldsWith(
    "id idx focused workspace_id workspaces windows window keyboard_layouts",
    fc.oneof(anyField, niriPart, fc.array(niriPart, { maxLength: 3 })),
  ),
);

function expectWorkspaces(workspaces) {
  for (const { name, focused, visible, urgent, empty } of workspaces)
    expect([name, focused, visible, urgent, empty].map((value) => typeof value)).toEqual([
      "string",
      ...Array(4).fill("boolean"),
    ]);
}

/** Feeds events to a reader of a Wayland protocol. Object 0 is its manager. Returns all that it reported. */
function replay(read, events) {
  const [handlers, reports] = [new Map(), []];
  const wayland = {
    adopt: (id, handler) => handlers.set(id, handler),
    destroy: (id) => handlers.delete(id),
    sync: (callback) => callback(),
  };
  const registry = { follow: () => undefined, bindOne: (_, handler) => handler && handlers.set(0, handler) && 0 };
  read(wayland, registry, (value) => reports.push(value));
  const bytes = Buffer.concat(events.map(([object, opcode, ...args]) => encode(object, opcode, args)));
  // A malformed event ends the connection with an OsdError. Anything else that is thrown is a bug.
  attempt(() => decode(bytes, (object, opcode, args) => handlers.get(object)?.(opcode, args)));
  return reports;
}

const waylandEvents = fc.array(
  fc
    .tuple(fc.nat(3), fc.nat(7), fc.array(fc.oneof(fc.nat(4), anyText), { minLength: 1, maxLength: 3 }))
    .map(([object, opcode, args]) => [object, opcode, ...args]),
  { maxLength: 40, size: "max" },
);

export const PROPERTIES = {
  "Hyprland's events read back in any pieces, whatever their data holds": fc.property(
    fc.array(fc.tuple(name, lineOfText)),
    fc.integer({ min: 1, max: 40 }),
    (events, size) => {
      const bytes = Buffer.from(events.map(([event, data]) => `${event}>>${data}\nno event\n`).join(""));
      const got = [];
      for (let [used, end] = [0, size]; used < bytes.length; end += size)
        used += readEvents(bytes.subarray(used, end), (...event) => got.push(event));
      expect(got).toEqual(events);
    },
  ),
  "any text is one Lua string, and reads back": fc.property(soup(['"', "\\", "\n", "\0", "1", ")"]), (text) => {
    const [, inside] = /^"((?:[^"\\\n\r\0]|\\\d{3})*)"$/.exec(luaString(text));
    expect(inside.replace(/\\(\d{3})/g, (_, code) => String.fromCharCode(Number(code)))).toBe(text);
  }),
  "replies of any shape from Hyprland give workspaces": fc.property(
    fc.array(fieldsWith("id name monitor windows")),
    fc.array(fieldsWith("focused activeWorkspace specialWorkspace", fc.oneof(anyField, fieldsWith("id")))),
    fc.array(small),
    (workspaces, monitors, urgent) => expectWorkspaces(toWorkspaces(workspaces, monitors, urgent, () => undefined)),
  ),
  "events of any shape from niri leave a state that can be shown": fc.property(fc.array(niriEvent), (events) => {
    const state = new NiriState();
    for (const [event, body] of events) state.apply({ [event]: body });
    expectWorkspaces(state.workspaces(() => undefined));
    expect([typeof state.title, typeof (state.keyboard?.name ?? "")]).toEqual(["string", "string"]);
  }),
  "any events of ext-workspace give workspaces": fc.property(waylandEvents, (events) => {
    const reports = replay(readWorkspaces, [[0, 0, 1], [0, 1, 2], [0, 1, 3], [0, 2], ...events]);
    expect(reports[0]).toHaveLength(2);
    reports.forEach(expectWorkspaces);
  }),
  "an activated toplevel's title reads back, whatever came before": fc.property(
    waylandEvents,
    anyText,
    (events, title) => {
      const before = events.filter(([, opcode]) => opcode !== 0 && opcode !== 4);
      const reports = replay(readTitles, [[0, 0, 1], ...before, [0, 0, 9], [9, 0, title], [9, 4, 4, 2], [9, 5]]);
      expect(reports.at(-1)).toBe(title);
    },
  ),
  "COMPOUND_TEXT of any bytes is text, and a UTF-8 segment after it reads back": fc.property(
    soup(["\x1b-L", "\x1b$(B", "\x1b$)A", "\x1b(B", "\x1b)I", "\x1b-?", "\x1b", "\xe9\xbf", "\x9b1]", "ab"]),
    soup(["\x1b%/1\x80\x88koi8-r\x02\xf0", "\x1b%/2", "\x1b%/1\x80\x8cconstructor\x02"], 3),
    anyText.map((text) => text.replaceAll("\x1b", "")),
    (start, segments, text) => {
      const bytes = Buffer.concat([Buffer.from(`${start.replaceAll("%/", "")}\x1b%G`, "latin1"), Buffer.from(text)]);
      expect(decodeCompoundText(bytes)).toEndWith(text);
      expect(decodeCompoundText(Buffer.from(start + segments, "latin1")).isWellFormed()).toBe(true);
    },
  ),
};
