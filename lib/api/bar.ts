import { BarOverlay } from "../overlay/bar.ts";
import { optionalArgument, requireObject } from "./arguments.ts";
import { Handle } from "./handle.ts";
import { type BarSettings, barContent, barSettings } from "./options.ts";
import { Session } from "./session.ts";
import type { BarDetails, BarOptions, DisplayOptions } from "./types.ts";

/** The bar that `osd bar` shows: the card, unless another style is chosen. */
export class Bar extends Handle {
  readonly #session: Session;
  readonly #bar: BarOverlay;
  readonly #settings: BarSettings;

  constructor(given: BarOptions & DisplayOptions = {}) {
    const { backend, scale, onWarning, ...options } = requireObject("the options", given);
    const settings = barSettings(options);
    const session = new Session({ backend, scale, onWarning });
    super(session);
    this.#session = session;
    this.#settings = settings;
    this.#bar = new BarOverlay(session.stage, session.overlay);
    if (options.monitor !== undefined) session.setUp(() => session.requireMonitor(settings.style.monitor));
  }

  /** Shows a value and restarts the timeout. */
  show(value: number, details: BarDetails = {}): void {
    const { style, max } = this.#settings;
    // biome-ignore lint/complexity/noArguments: a third parameter would show in the public types
    const given = optionalArgument("the details", details || {}, arguments);
    this.#session.change(() => this.#bar.show(barContent(value, given, max), { style }));
  }
}
