// Binds keys in a running Hyprland. Each binding sends an event, which the `bindings` service acts on.
import { Hyprland, type InBothLanguages, luaString } from "../desktop/hyprland/client.ts";
import { type Fields, listOfFields, stringOf } from "../desktop/json.ts";
import { modifierNames, type Shortcut, sameShortcut } from "../input/shortcut.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import type { Binder, BinderEvents, BindResult } from "./binder.ts";
import { type Binding, usualKeyWithCode } from "./table.ts";
import { encodeWords, OWN_MARK } from "./words.ts";

interface Listed extends Shortcut {
  /** The words of a binding that a daemon made, this one or an earlier one. */
  own: string | undefined;
  repeat: boolean;
}

/** A Lua binding's dispatcher cannot be read back, so ours repeat their words in the description. */
function listed(bind: Fields): Listed {
  const name = stringOf(bind.key) ?? "";
  const code = Number(bind.keycode) || Number(/code:(\d+)$/.exec(name)?.[1]);
  return {
    key: code ? (usualKeyWithCode(code) ?? "") : name,
    modifiers: Number(bind.modmask),
    own: [bind.arg, bind.description].map(stringOf).find((text) => text?.startsWith(`${OWN_MARK} `)),
    repeat: bind.repeat === true,
  };
}

function spelt(shortcut: Shortcut): InBothLanguages {
  const modifiers = modifierNames(shortcut).map((name) => name.toUpperCase());
  return {
    hyprlang: `${modifiers.join(" ")},${shortcut.key}`,
    lua: luaString([...modifiers, shortcut.key].join(" + ")),
  };
}

function bindCommand(binding: Binding): InBothLanguages {
  const [keys, words] = [spelt(binding), encodeWords(binding.words)];
  const options = `{ locked = true, repeating = ${binding.repeat}, description = ${luaString(words)} }`;
  return {
    hyprlang: `keyword bindl${binding.repeat ? "e" : ""} ${keys.hyprlang},event,${words}`,
    lua: `eval hl.bind(${keys.lua}, hl.dsp.event(${luaString(words)}), ${options})`,
  };
}

/** One request for all, since Hyprland may answer only one a frame and an ending daemon cannot wait long. */
function unbindCommand(shortcuts: readonly Shortcut[]): InBothLanguages {
  const all = shortcuts.map(spelt);
  return {
    hyprlang: `[[BATCH]]${all.map((keys) => `keyword unbind ${keys.hyprlang}`).join(";")}`,
    lua: `eval ${all.map((keys) => `hl.unbind(${keys.lua})`).join(" ")}`,
  };
}

export class HyprlandBinder implements Binder {
  readonly close: Cancel;
  private readonly hyprland: Hyprland;

  constructor(folder: string, events: BinderEvents) {
    this.hyprland = new Hyprland(folder);
    this.close = this.hyprland.subscribe({
      onConnect: events.onStale,
      onEvent: (name) => name === "configreloaded" && events.onStale(),
    });
  }

  async bind(table: readonly Binding[]): Promise<Map<Binding, BindResult>> {
    const { hyprland } = this;
    const [language, binds] = await Promise.all([hyprland.language(), hyprland.query("binds")]);
    if (!Array.isArray(binds)) throw new OsdError("display", "Hyprland does not list its bindings");
    const present = listOfFields(binds)
      .filter((bind) => !bind.submap)
      .map(listed);
    const isUsers = (shortcut: Shortcut): boolean =>
      present.some((each) => each.own === undefined && sameShortcut(each, shortcut));
    const matches = (each: Listed, binding: Binding): boolean =>
      sameShortcut(each, binding) && each.own === encodeWords(binding.words) && each.repeat === binding.repeat;
    // Unbinding takes every binding of a key, so one that the user has added to stays as it is.
    const stale = present.filter(
      (each) => each.own !== undefined && !isUsers(each) && !table.some((binding) => matches(each, binding)),
    );
    if (stale.length) await hyprland.request(unbindCommand(stale)[language]);

    const outcomes = new Map<Binding, BindResult>();
    for (const binding of table) {
      // Hyprland would run a second binding of a key as well as the first.
      const needed = !isUsers(binding) && !present.some((each) => matches(each, binding));
      const refusal = needed && (await attemptAsync(() => hyprland.command(bindCommand(binding)[language])));
      if (refusal instanceof OsdError && refusal.code === "display") throw refusal;
      if (refusal instanceof OsdError) outcomes.set(binding, { state: "failed", reason: refusal.message });
      else outcomes.set(binding, { state: isUsers(binding) ? "taken" : "bound" });
    }
    return outcomes;
  }
}
