// smol-toml gives values but not where they stand. This walks text that it has accepted, and finds that out.
import { parse } from "smol-toml";
import { lineCounter } from "../source.ts";
import type { Span } from "../tree.ts";

export interface Place {
  line: number;
  span?: Span;
  settingSpan?: Span;
}

const BLANK = /\s+|#[^\n]*/y;
const KEY_PART = /[ \t]*([\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')[ \t]*/y;
const BARE_VALUE = /[^,\]}#\r\n]*[^,\]}#\s]/y;

export const placeKey = (steps: readonly string[]): string => steps.join("\0");

class Walker {
  readonly places = new Map<string, Place>();
  private readonly text: string;
  private readonly lineOf: (offset: number) => number;
  private readonly arrayLengths = new Map<string, number>();
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.lineOf = lineCounter(text);
    let table: string[] = [];
    while (this.next()) {
      if (this.text[this.at] === "[") table = this.header();
      else this.setting(table);
    }
  }

  /** Skips blanks and comments, and gives the next character. */
  private next(): string {
    while (this.match(BLANK));
    return this.text.charAt(this.at);
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private key(): string[] {
    const parts: string[] = [];
    do {
      const part = this.match(KEY_PART)?.[1] ?? "";
      parts.push(/^["']/.test(part) ? String(parse(`key=${part}`).key) : part);
    } while (this.text[this.at++] === ".");
    return parts;
  }

  private note(steps: readonly string[], line: number): Place {
    const place = this.places.get(placeKey(steps)) ?? { line };
    this.places.set(placeKey(steps), place);
    return place;
  }

  private header(): string[] {
    const line = this.lineOf(this.at);
    const repeated = this.text.startsWith("[[", this.at);
    this.at += repeated ? 2 : 1;
    const steps: string[] = [];
    this.key().forEach((part, index, parts) => {
      steps.push(part);
      this.note(steps, line);
      const added = repeated && index === parts.length - 1 ? 1 : 0;
      const length = (this.arrayLengths.get(placeKey(steps)) ?? 0) + added;
      if (length === 0) return;
      this.arrayLengths.set(placeKey(steps), length);
      steps.push(String(length - 1));
    });
    if (repeated) this.at++;
    this.note(steps, line).line = line;
    return steps;
  }

  private setting(table: readonly string[]): void {
    const [start, line] = [this.at, this.lineOf(this.at)];
    const steps = [...table];
    for (const part of this.key()) {
      steps.push(part);
      this.note(steps, line);
    }
    this.value(steps).settingSpan = { start, end: this.at };
  }

  private value(steps: readonly string[]): Place {
    const opener = this.next();
    const start = this.at;
    const place = this.note(steps, this.lineOf(start));
    if (opener === "[" || opener === "{") {
      this.at++;
      for (let index = 0; !"]}".includes(this.next()); index++) {
        if (opener === "[") this.value([...steps, String(index)]);
        else this.setting(steps);
        if (this.next() === ",") this.at++;
      }
      this.at++;
    } else if (opener === '"' || opener === "'") this.string(opener);
    else if (!this.match(BARE_VALUE)) this.at++;
    place.span = { start, end: this.at };
    return place;
  }

  private string(mark: string): void {
    const { text } = this;
    const fence = text.startsWith(mark.repeat(3), this.at) ? mark.repeat(3) : mark;
    this.at += fence.length;
    while (this.at < text.length && !text.startsWith(fence, this.at))
      this.at += mark === '"' && text[this.at] === "\\" ? 2 : 1;
    this.at += fence.length;
    // A long string may end in quotes of its own.
    while (fence.length === 3 && text[this.at] === mark) this.at++;
  }
}

export function findPlaces(text: string): Map<string, Place> {
  return new Walker(text).places;
}
