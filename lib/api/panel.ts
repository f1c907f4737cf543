import { Controls } from "../controls/controls.ts";
import { sessionX11 } from "../desktop/window-manager.ts";
import { ConfigError } from "../formats/tree.ts";
import type { Shared } from "../panel/component.ts";
import { pressHere } from "../panel/press.ts";
import { RunningComponents } from "../panel/running.ts";
import { type PanelSettings, panelLoader } from "../panel/settings.ts";
import { loadPressConfig } from "../press/config.ts";
import { LiveConfig, type Load } from "../settings/live.ts";
import { searchFor } from "../settings/locations.ts";
import { openSettings } from "../settings/open.ts";
import { OsdError, warnOnce } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { argumentError, requireObject, requireString } from "./arguments.ts";
import { stateOf } from "./panel-state.ts";
import type { PanelOptions, PanelState } from "./panel-types.ts";

/** At the start there is no last good file to fall back on, so the first error is thrown. */
function strictAtFirst(load: Load<PanelSettings>): Load<PanelSettings> {
  let first = true;
  return (files, problems, onInclude) => {
    const settings = load(files, problems, onInclude);
    const error = first && problems.find(({ severity }) => severity === "error");
    first = false;
    if (!error) return settings;
    const { file, line, reason, message } = error;
    throw file && line ? new ConfigError(file, line, reason) : new OsdError("config", message);
  };
}

/** The components of a panel's file at work, for a program that draws them itself. It follows each save of the file. */
export class Panel implements Disposable, AsyncDisposable, AsyncIterable<PanelState> {
  readonly #file: LiveConfig<PanelSettings>;
  readonly #components: RunningComponents;
  readonly #controls = new Controls();
  readonly #monitor: string;
  readonly #unsubscribe: Cancel;
  #state: PanelState;
  #cancelUpdate: Cancel | undefined;
  /** Whether `state` has changed since `changed()` last said so. */
  #unseen = false;
  #waiting: ((changed: boolean) => void)[] = [];
  #closed = false;

  static async load(file: string, options: PanelOptions): Promise<Panel> {
    const panel = new Panel(requireString("file", file), requireObject("options", options));
    await new Promise<void>((resolve) => panel.#components.whenReady(resolve));
    panel.#update();
    panel.#unseen = false;
    return panel;
  }

  private constructor(file: string, { monitor = "", config, onWarning }: PanelOptions) {
    if (onWarning && typeof onWarning !== "function") throw argumentError("onWarning", "a function", onWarning);
    const warn = warnOnce(onWarning || (() => undefined));
    this.#monitor = requireString("monitor", monitor);
    const settings = openSettings(config === undefined ? [] : searchFor(requireString("config", config)), warn);
    this.#file = new LiveConfig(searchFor(file), strictAtFirst(panelLoader(() => settings.current)), warn);
    const press: Shared["press"] = async (preset, tuning) => {
      const current =
        config === undefined ? { settings: settings.current, warnings: [] } : await loadPressConfig(config);
      await pressHere(preset, { config: current, controls: this.#controls, tuning }, () => undefined);
    };
    this.#components = new RunningComponents({
      ...{ shared: { controls: this.#controls, settings, press }, x11: sessionX11(), warn, warnsOfDesktop: true },
      onChange: () => this.#updateSoon(),
    });
    this.#components.apply(this.#file.current.components);
    this.#state = stateOf(this.#file.current, this.#components.all, this.#monitor);
    this.#unsubscribe = this.#file.subscribe(() => {
      this.#components.apply(this.#file.current.components);
      this.#updateSoon();
    });
  }

  /** What to draw now. A change makes a new object, and leaves the old one as it was. */
  get state(): PanelState {
    return this.#state;
  }

  /** Resolves to true at the next change, or at once if there was one since the last call; to false once closed. */
  changed(): Promise<boolean> {
    const unseen = this.#unseen;
    this.#unseen = false;
    if (this.#closed || unseen) return Promise.resolve(!this.#closed);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Gives the state now and after each change, until the panel is closed. A slow reader gets only the newest. */
  async *[Symbol.asyncIterator](): AsyncIterator<PanelState> {
    this.#unseen = false;
    for (let open = !this.#closed; open; open = await this.changed()) yield this.#state;
  }

  /** As `osd panel --refresh NAME`. Returns whether any component has that name. */
  refresh(name: string): boolean {
    if (this.#closed) throw new OsdError("closed", "the panel has been closed");
    return this.#components.refresh(requireString("name", name));
  }

  /** Stops the components and their programs. Until then the panel keeps the process alive. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#unsubscribe();
    this.#cancelUpdate?.();
    this.#components.stop();
    this.#controls.close();
    for (const resolve of this.#waiting.splice(0)) resolve(false);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.close();
  }

  /** All that changes in one turn of the loop is one change. */
  #updateSoon(): void {
    this.#cancelUpdate ??= after(0, () => {
      this.#cancelUpdate = undefined;
      this.#update();
    });
  }

  #update(): void {
    const before = JSON.stringify(this.#state);
    this.#state = stateOf(this.#file.current, this.#components.all, this.#monitor);
    if (JSON.stringify(this.#state) === before) return;
    this.#unseen = this.#waiting.length === 0;
    for (const resolve of this.#waiting.splice(0)) resolve(true);
  }
}
