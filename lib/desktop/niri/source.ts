// niri, through its socket: JSON lines, with the event stream on one connection and each request on another.
import { OsdError } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { fieldsOf, parseJson, stringOf } from "../json.ts";
import { LayoutTracker } from "../layout-tracker.ts";
import { ignoreFailure, keepConnected, openChannel, readLines, requestOnce } from "../sockets.ts";
import type { DesktopSource, KeyboardLayout } from "../workspace.ts";
import { type NiriChange, NiriState } from "./state.ts";

type OnChange = (change: NiriChange, state: NiriState) => void;

async function request(path: string, message: unknown): Promise<unknown> {
  const reply = fieldsOf(parseJson(await requestOnce(path, `${JSON.stringify(message)}\n`, "line")));
  if ("Ok" in reply) return reply.Ok;
  throw new OsdError("command", `niri refused: ${stringOf(reply.Err) ?? "no reason given"}`);
}

function followState(path: string, onChange: OnChange, onDown: () => void): Cancel {
  return keepConnected((onLost) => {
    const state = new NiriState();
    let isOpen = true;
    const consume = (bytes: Buffer): number =>
      readLines(bytes, (line) => {
        const change = state.apply(parseJson(line));
        if (change && isOpen) onChange(change, state);
      });
    const channel = openChannel(path, '"EventStream"\n', { consume, onLost });
    return () => {
      isOpen = false;
      channel.close();
    };
  }, onDown);
}

function followLayout(path: string, onChange: (layout: KeyboardLayout) => void): Cancel {
  const tracker = new LayoutTracker(onChange);
  const onStateChange: OnChange = (change, { keyboard }) => {
    if (change === "focus") tracker.focusMoved();
    else if (change === "keymap" && keyboard) tracker.configured(keyboard);
    else if (change === "layout" && keyboard) tracker.switched(keyboard);
  };
  return followState(path, onStateChange, () => undefined);
}

export function niriSource(path: string): DesktopSource {
  const focus = (id: unknown): void =>
    void request(path, { Action: { FocusWorkspace: { reference: { Id: id } } } }).catch(ignoreFailure);
  return {
    name: "niri",
    workspaces: (onChange) =>
      followState(
        path,
        (change, state) => change === "workspaces" && onChange(state.workspaces(focus)),
        () => onChange([]),
      ),
    title: (onChange) =>
      followState(
        path,
        (change, state) => (change === "title" || change === "focus") && onChange(state.title),
        () => onChange(""),
      ),
    layout: (onChange) => followLayout(path, onChange),
    async nextLayout() {
      await request(path, { Action: { SwitchLayout: { layout: "Next" } } });
    },
    async focusedMonitor() {
      return stringOf(fieldsOf(fieldsOf(await request(path, "FocusedOutput")).FocusedOutput).name);
    },
  };
}
