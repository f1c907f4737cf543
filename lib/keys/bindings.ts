// The service that acts on `nop osd ...` bindings of i3 and sway, and on Hyprland's `event` dispatcher.
import { fieldsOf, stringOf } from "../desktop/json.ts";
import type { StartService } from "../host/service.ts";
import { digest } from "../system/digest.ts";
import { attempt, OsdError } from "../system/error.ts";
import { tryLock } from "../system/lock.ts";
import type { Cancel } from "../system/loop.ts";
import { runtimeFolder } from "../system/runtime.ts";
import { findKeySource, type KeySource } from "./desktop.ts";
import { runWords } from "./run.ts";
import { commandIn, nopTexts } from "./words.ts";

interface Listener {
  onText(text: string): void;
  onConnect(): void;
  onDown(): void;
}

async function listen(source: KeySource, { onText, onConnect, onDown }: Listener): Promise<Cancel> {
  if (source.kind === "hyprland") {
    const { Hyprland } = await import("../desktop/hyprland/client.ts");
    return new Hyprland(source.path).subscribe({
      onConnect,
      onDown,
      onEvent: (name, data) => name === "custom" && onText(data),
    });
  }
  const { I3Connection } = await import("../desktop/i3/connection.ts");
  const connection = new I3Connection(source.kind === "x11" ? { x11: source.display } : source, {
    events: ["binding"],
    onConnect,
    onDown,
    onEvent: (_, { binding }) => nopTexts(stringOf(fieldsOf(binding).command) ?? "").forEach(onText),
  });
  return () => connection.close();
}

export const start: StartService<object> = async (host) => {
  const source = findKeySource();
  if (!source) return { stop: () => undefined };
  const name = { x11: "i3", sway: "sway", hyprland: "Hyprland" }[source.kind];
  const address = source.kind === "x11" ? source.display.replace(/\.\d+$/, "") : source.path;
  let connected = false;
  let release: Cancel | undefined;

  /**
   * Every listener gets every event, and two daemons can share a window manager: those of two X screens, or that of a
   * nested compositor which has inherited SWAYSOCK. Only the holder of this lock acts.
   */
  function isOurTurn(): boolean {
    if (release) return true;
    const lock = attempt(() => tryLock(`${runtimeFolder()}/bindings-${digest(address)}.lock`));
    if (lock instanceof OsdError) return true;
    release = lock;
    return release !== undefined;
  }

  const stopListening = await listen(source, {
    onConnect() {
      connected = true;
      isOurTurn();
    },
    onDown() {
      connected = false;
    },
    onText(text) {
      const words = attempt(() => commandIn(text));
      if (words === undefined || !isOurTurn()) return;
      if (words instanceof OsdError) host.showError(words.message);
      else runWords(host, words);
    },
  });

  return {
    stop() {
      stopListening();
      release?.();
    },
    status() {
      if (!connected) return source.kind === "x11" ? [] : [{ state: "problem", text: `${name} does not answer` }];
      if (isOurTurn()) return [{ state: "ok", text: `listening for ${name}'s bindings` }];
      return [{ state: "note", text: `another daemon acts on ${name}'s bindings` }];
    },
  };
};
