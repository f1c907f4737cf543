// smol-toml returns values without positions. This scans text that it has accepted, and finds them.
import { parse } from "smol-toml";
import { lineFinder } from "../source.ts";
import type { Span } from "../tree.ts";

export interface Place {
  line: number;
  span?: Span;
  settingSpan?: Span;
  /** By key, or in an array by index. */
  children?: Map<string, Place>;
  /** In an array of tables, the one that later headers continue. */
  lastTable?: Place;
}

const BLANK = /\s+|#[^\n]*/y;
const KEY_PART = /[ \t]*([\w-]+|"(?:[^"\\]|\\.)*"|'[^']*')[ \t]*/y;
const BARE_VALUE = /[^,\]}#\r\n]*[^,\]}#\s]/y;

/** A child keeps the line where it first appears. */
function childPlace(parent: Place, step: string, line: number): Place {
  parent.children ??= new Map();
  const place = parent.children.get(step) ?? { line };
  parent.children.set(step, place);
  return place;
}

class TomlScanner {
  readonly root: Place = { line: 1 };
  private readonly text: string;
  private readonly lineOf: (offset: number) => number;
  private at = 0;

  constructor(text: string) {
    this.text = text;
    this.lineOf = lineFinder(text);
    let table = this.root;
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

  private header(): Place {
    const line = this.lineOf(this.at);
    const repeated = this.text.startsWith("[[", this.at);
    this.at += repeated ? 2 : 1;
    const place = this.key().reduce((parent, part) => childPlace(parent.lastTable ?? parent, part, line), this.root);
    if (!repeated) return Object.assign(place, { line });
    this.at++;
    place.lastTable = childPlace(place, String(place.children?.size ?? 0), line);
    return place.lastTable;
  }

  private setting(table: Place): void {
    const [start, line] = [this.at, this.lineOf(this.at)];
    const place = this.key().reduce((parent, part) => childPlace(parent, part, line), table);
    this.value(place);
    place.settingSpan = { start, end: this.at };
  }

  private value(place: Place): void {
    const opener = this.next();
    const start = this.at;
    if (opener === "[" || opener === "{") {
      this.at++;
      for (let index = 0; !"]}".includes(this.next()); index++) {
        if (opener === "[") this.value(childPlace(place, String(index), this.lineOf(this.at)));
        else this.setting(place);
        if (this.next() === ",") this.at++;
      }
      this.at++;
    } else if (opener === '"' || opener === "'") this.string(opener);
    else if (!this.match(BARE_VALUE)) this.at++;
    place.span = { start, end: this.at };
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

export function findPlaces(text: string): Place {
  return new TomlScanner(text).root;
}
