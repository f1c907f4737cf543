// The service of `osd daemon --keys`: it keeps the table of keys bound.
import type { Host, StartService, Status } from "../host/service.ts";
import { formatShortcut } from "../input/shortcut.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { after, type Cancel, settlesWithin } from "../system/loop.ts";
import type { Binder, BinderEvents, BindResult } from "./binder.ts";
import { findKeySource, type KeySource } from "./desktop.ts";
import { runWords } from "./run.ts";
import { type Binding, keyTable } from "./table.ts";

/** A frozen compositor must not keep the daemon from ending. */
const UNBIND_TIMEOUT_MS = 1500;
/** A compositor may not answer for some seconds as the session starts. */
const RETRY_MS = 1000;
const MAX_RETRIES = 10;

async function openBinder(source: KeySource, host: Host, events: BinderEvents): Promise<Binder> {
  switch (source.kind) {
    case "x11":
      return new (await import("./x11.ts")).X11Binder(source.display, events, ({ words }) => runWords(host, words));
    case "sway":
      return new (await import("./sway.ts")).SwayBinder(source.path, events);
    case "hyprland":
      return new (await import("./hyprland.ts")).HyprlandBinder(source.path, events);
  }
}

function statusOf(outcomes: ReadonlyMap<Binding, BindResult>, holder: string): Status[] {
  const keysThatAre = (state: BindResult["state"]): string[] =>
    [...outcomes].flatMap(([binding, outcome]) => (outcome.state === state ? [formatShortcut(binding)] : []));
  const note = (state: BindResult["state"], what: string): Status[] =>
    keysThatAre(state).length ? [{ state: "note", text: `${what}: ${keysThatAre(state).join(", ")}` }] : [];
  const failures = [...outcomes].flatMap(([binding, outcome]): Status[] =>
    outcome.state === "failed"
      ? [{ state: "problem", text: `cannot bind ${formatShortcut(binding)}: ${outcome.reason}` }]
      : [],
  );
  return [
    { state: "ok", text: `${keysThatAre("bound").length} of ${outcomes.size} keys are bound` },
    ...note("taken", `left to ${holder}`),
    ...note("absent", "not in the keymap"),
    ...failures,
  ];
}

export const start: StartService<object> = async (host) => {
  const source = findKeySource();
  if (!source) {
    const text = "this desktop lets no program bind keys; osd daemon --keys prints the lines to add";
    host.warn(text);
    return { stop: () => undefined, status: () => [{ state: "note", text }] };
  }
  const holder = source.kind === "x11" ? "another program" : "your own bindings";
  let table = keyTable(host.settings.current.keys);
  let status: Status[] = [];
  let last = Promise.resolve();
  let queued = false;
  let failures = 0;
  let cancelRetry: Cancel | undefined;

  async function bind(): Promise<void> {
    queued = false;
    cancelRetry?.();
    const outcomes = await attemptAsync(async () => (await opening).bind(table));
    status =
      outcomes instanceof OsdError
        ? [{ state: "problem", text: `cannot bind the keys: ${outcomes.message}` }]
        : statusOf(outcomes, holder);
    if (table.length === 0) return;
    for (const { state, text } of status) if (state === "problem") host.warn(text);
    failures = outcomes instanceof OsdError ? failures + 1 : 0;
    if (failures > 0 && failures <= MAX_RETRIES) cancelRetry = after(RETRY_MS, () => void bindSoon());
  }

  /** One run at a time. Requests that come during a run share the next. */
  function bindSoon(): Promise<void> {
    if (!queued) last = last.then(bind);
    queued = true;
    return last;
  }

  function bindNewTable(): Promise<void> {
    table = keyTable(host.settings.current.keys);
    return bindSoon();
  }

  const opening = openBinder(source, host, { onStale: () => void bindSoon(), onLost: host.end });
  const binder = await opening;
  const unsubscribe = host.settings.subscribe(() => void bindNewTable());
  await bindSoon();

  return {
    status: () => status,
    update: bindNewTable,
    async stop() {
      unsubscribe();
      table = [];
      await settlesWithin(bindSoon(), UNBIND_TIMEOUT_MS);
      binder.close();
    },
  };
};
