import { checkText } from "../overlay/checks.ts";
import { colorResolver } from "../overlay/colors.ts";
import { TextOverlay } from "../overlay/text.ts";
import { clamp } from "../render/box.ts";
import { LARGE_TEXT, type Row } from "../widgets/text-style.ts";
import { requireNumber, requireObject, requireString, requireWhole } from "./arguments.ts";
import { Handle } from "./handle.ts";
import { textLook } from "./options.ts";
import { Session } from "./session.ts";
import type { DisplayOptions, TextOptions } from "./types.ts";

const percentOf = (value: unknown): number => clamp(requireNumber("the value", value), 0, 100);

/** Rows of text and bars over the desktop, as `osd cat` shows them. It stays until hidden unless it has a timeout. */
export class TextDisplay extends Handle {
  readonly #session: Session;
  readonly #text: TextOverlay;

  constructor(given: TextOptions & DisplayOptions = {}) {
    const { backend, scale, onWarning, ...options } = requireObject("the options", given);
    const look = textLook({ style: LARGE_TEXT, timeout: 0, fadeIn: 0, fadeOut: 0 }, options);
    const session = new Session({ backend, scale, onWarning });
    super(session);
    this.#session = session;
    this.#text = new TextOverlay(session.stage, look, session.overlay);
    session.setUp(() => session.requireMonitor(look.monitor));
  }

  get lines(): number {
    return this.#text.look.style.lines;
  }

  /** The text's colour, each channel from 0 to 255. */
  get color(): { red: number; green: number; blue: number; alpha: number } {
    const color = colorResolver(this.#session.stage)(this.#text.look.style.color);
    return { red: (color >>> 16) & 255, green: (color >>> 8) & 255, blue: color & 255, alpha: color >>> 24 };
  }

  /** Sets a row, counted from 0, and shows the display. */
  setText(line: number, text: string): void {
    this.#set(line, requireString("the text", text));
  }

  /** Makes a row a bar that is filled to `value`, from 0 to 100. */
  setPercentage(line: number, value: number): void {
    this.#set(line, { kind: "percentage", value: percentOf(value) });
  }

  /** Makes a row a slider that stands at `value`, from 0 to 100. */
  setSlider(line: number, value: number): void {
    this.#set(line, { kind: "slider", value: percentOf(value) });
  }

  /** Adds lines below the others, scrolling as needed, and shows the display. */
  append(text: string): void {
    this.#session.change(() => {
      const lines = requireString("the text", text).replace(/\n$/, "").split("\n");
      for (const line of lines) this.#check(line);
      this.#text.append(lines);
      this.#text.show();
    });
  }

  /** Moves the rows up, leaving blank ones below. */
  scroll(lines: number = 1): void {
    this.#session.change(() => {
      requireWhole("the number of lines", lines, this.lines);
      this.#text.scroll(lines);
      this.#text.update();
    });
  }

  /** Shows the rows again and restarts the timeout. */
  show(): void {
    this.#session.change(() => this.#text.show());
  }

  /** Changes settings, at once if it is on screen. If one is wrong, none changes. */
  configure(options: TextOptions): void {
    this.#session.change(() => {
      const look = textLook(this.#text.look, options);
      if (options.monitor !== undefined) this.#session.requireMonitor(look.monitor);
      // The rows of a hidden display are not checked, since they may be replaced before they show.
      const shown = this.onScreen ? this.#text.rows.slice(0, look.style.lines) : [];
      for (const row of shown) if (typeof row === "string") checkText(look.style, row);
      this.#text.look = look;
      if (this.onScreen && options.timeout !== undefined) this.#text.show();
      else this.#text.update();
    });
  }

  #check(text: string): void {
    const { style } = this.#text.look;
    this.#session.stage.requireFont(style.font);
    checkText(style, text);
  }

  #set(line: number, row: Row): void {
    this.#session.change(() => {
      requireWhole("the line", line, this.lines - 1);
      if (typeof row === "string") this.#check(row);
      this.#text.set(line, row);
      this.#text.show();
    });
  }
}
