// A program's output as cells: its newest line, or its newest blocks if it speaks the i3bar protocol.

import { encodeClick, MAX_STATUS_BYTES, readOpening, StatusScanner } from "../desktop/i3/status.ts";
import { type Fields, stringOf } from "../desktop/json.ts";
import { LineSplitter } from "../input/lines.ts";
import { clamp } from "../render/box.ts";
import type { Warn } from "../system/error.ts";
import { blockCells, textOf } from "./blocks.ts";
import type { Click, LiveCell } from "./component.ts";
import { type LineStyle, lineCells } from "./waybar-line.ts";

const MAX_BLOCKS = 100;

/** Every field that i3bar or swaybar sends. A click in the gap beside a block counts as one on its edge. */
function clickFields(
  block: Fields,
  { button, modifiers, monitor, x, y, box }: Click,
): Parameters<typeof encodeClick>[0] {
  return {
    ...{ name: stringOf(block.name), instance: stringOf(block.instance), button, modifiers },
    ...{ x: monitor.box.x + x, y: monitor.box.y + y, output_x: x, output_y: y },
    ...{ relative_x: clamp(x - box.x, 0, box.width), relative_y: y - box.y },
    ...{ width: box.width, height: box.height, scale: Math.ceil(monitor.scale) },
  };
}

export interface OutputOptions {
  style: LineStyle;
  warn: Warn;
  onCells(cells: LiveCell[]): void;
  send(text: string): void;
}

/** Reads one run of a program. */
export class ProgramOutput {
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

  /** Returns the bytes to read, once it is known whether they are the i3bar protocol. */
  private open(bytes: Buffer): Buffer | undefined {
    const found = readOpening(bytes);
    this.opening = found === "undecided" ? bytes : undefined;
    if (typeof found === "string") return found === "plain" ? bytes : undefined;
    this.scanner = new StatusScanner();
    this.takesClicks = found.clicks;
    return bytes.subarray(found.length);
  }

  private showLast(lines: readonly string[]): void {
    const { style, warn, onCells } = this.options;
    const line = lines.at(-1)?.trim();
    if (line !== undefined) onCells(lineCells(line, style, warn));
  }

  private showBlocks(blocks: readonly Fields[]): void {
    const { warn, onCells, send } = this.options;
    const cellsOf = (block: Fields): LiveCell[] => {
      const onClick = (click: Click): void => {
        if (this.takesClicks) send(encodeClick(clickFields(block, click), this.clicks++ === 0));
      };
      return blockCells(block, warn).map((cell) => ({ ...cell, onClick }));
    };
    const shown = blocks.filter((block) => textOf(block.full_text));
    onCells(shown.slice(0, MAX_BLOCKS).flatMap(cellsOf));
  }
}
