// A program's output as cells: its newest line, or its newest blocks if it speaks the i3bar protocol.
import { type Fields, stringOf } from "../desktop/i3/json.ts";
import { encodeClick, MAX_STATUS_BYTES, readOpening, StatusScanner } from "../desktop/i3/status.ts";
import { LineSplitter } from "../input/lines.ts";
import { clamp } from "../render/box.ts";
import { parseColor } from "../render/color.ts";
import type { Warn } from "../system/error.ts";
import { CARD } from "../widgets/status-style.ts";
import type { Click, LiveCell } from "./component.ts";
import { wordsOf } from "./words.ts";

const MAX_BLOCKS = 100;
const MAX_BLOCK_PIXELS = 4000;
const BLOCK_GAP = 21;

function blockCell(block: Fields, warn: Warn): LiveCell {
  const color = (key: string): number | undefined => parseColor(stringOf(block[key]) ?? "");
  const pixels = (value: unknown): number | undefined =>
    typeof value === "number" ? clamp(value, 0, MAX_BLOCK_PIXELS) : undefined;
  const words = wordsOf(stringOf(block.full_text) ?? "", block.markup === "pango", warn);
  // The cell has one setting for all its texts, so one that cannot share it is left out.
  const alike = (key: string): string | undefined => {
    const other = wordsOf(stringOf(block[key]) ?? "", words.markup);
    return other.text && other.markup === words.markup ? other.text : undefined;
  };
  const urgent = block.urgent === true;
  return {
    ...words,
    shortText: alike("short_text"),
    color: urgent ? undefined : color("color"),
    pill: urgent ? CARD.alert : color("background"),
    underline: color("border"),
    minWidth: pixels(block.min_width) ?? alike("min_width"),
    align: block.align === "center" || block.align === "right" ? block.align : "left",
    gap: pixels(block.separator_block_width) ?? (block.separator === false ? BLOCK_GAP >> 1 : BLOCK_GAP),
    separator: block.separator !== false,
    elastic: true,
  };
}

function clickFields({ name, instance }: Fields, { button, monitor, x, y, box }: Click): Fields {
  return {
    ...{ name: stringOf(name), instance: stringOf(instance), button, modifiers: [] },
    ...{ x: monitor.box.x + x, y: monitor.box.y + y, output_x: x, output_y: y },
    ...{ relative_x: x - box.x, relative_y: y - box.y, width: box.width, height: box.height },
  };
}

export interface OutputOptions {
  markup: boolean;
  warn: Warn;
  onCells(cells: LiveCell[]): void;
  send(text: string): void;
}

/** Reads one run of a program. */
export class Output {
  /** Defined once the program has shown that it speaks the protocol. */
  scanner: StatusScanner | undefined;
  private readonly options: OutputOptions;
  private readonly lines = new LineSplitter({ keepLast: 1 });
  /** The first bytes, until they show what they are. */
  private opening: Buffer | undefined = Buffer.alloc(0);
  private takesClicks = false;
  private clicks = 0;

  constructor(options: OutputOptions) {
    this.options = options;
  }

  push(chunk: Buffer): void {
    const bytes = this.opening ? this.open(Buffer.concat([this.opening, chunk])) : chunk;
    if (!bytes) return;
    if (!this.scanner) {
      this.showLast(this.lines.push(bytes));
      return;
    }
    const blocks = this.scanner.push(bytes);
    if (blocks === "malformed") this.options.warn("a status line is not JSON");
    else if (blocks === "too long")
      this.options.warn(`a status line is over the limit of ${MAX_STATUS_BYTES >> 10} KiB`);
    else if (blocks) this.showBlocks(blocks);
  }

  end(): void {
    if (!this.scanner) this.showLast([...(this.opening ? this.lines.push(this.opening) : []), ...this.lines.end()]);
  }

  /** What there is to read, once it is known how. */
  private open(bytes: Buffer): Buffer | undefined {
    const found = readOpening(bytes);
    this.opening = found === "undecided" ? bytes : undefined;
    if (typeof found === "string") return found === "plain" ? bytes : undefined;
    this.scanner = new StatusScanner();
    this.takesClicks = found.clicks;
    return bytes.subarray(found.length);
  }

  private showLast(lines: readonly string[]): void {
    const { markup, warn, onCells } = this.options;
    const line = lines.at(-1)?.trim();
    if (line !== undefined) onCells(line ? [{ ...wordsOf(line, markup, warn), elastic: true }] : []);
  }

  private showBlocks(blocks: readonly Fields[]): void {
    const { warn, onCells, send } = this.options;
    const cellOf = (block: Fields): LiveCell => ({
      ...blockCell(block, warn),
      onClick: (click) => this.takesClicks && send(encodeClick(clickFields(block, click), this.clicks++ === 0)),
    });
    const shown = blocks.filter((block) => stringOf(block.full_text));
    onCells(shown.slice(0, MAX_BLOCKS).map(cellOf));
  }
}
