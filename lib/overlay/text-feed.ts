import { cleanText } from "../input/clean.ts";
import { MAX_LINE_BYTES } from "../input/lines.ts";
import { LineReader } from "../input/reader.ts";
import { drawnPart, MAX_DRAWN_CHARACTERS } from "../render/text.ts";
import { close, STDIN } from "../system/descriptors.ts";
import { openForReading, requireFile } from "../system/files.ts";
import { whenGone } from "./overlay.ts";
import type { Stage } from "./stage.ts";
import type { TextOverlay } from "./text.ts";

export interface Source {
  name: string;
  /** Called when its turn comes, since opening a FIFO waits for a writer. */
  open(): number;
}

/** `-` is standard input. A file that is missing throws now. */
export function sourceFor(path: string): Source {
  if (path === "-") return { name: "standard input", open: () => STDIN };
  requireFile(path);
  return { name: path, open: () => openForReading(path) };
}

export interface FeedOptions {
  /** Hold each line until the display has cleared. */
  wait: boolean;
  /** A pause this long, in ms, clears the old lines. 0 never does. */
  age: number;
  onDone(): void;
}

/** Nobody watches a file being drawn, so the pictures on the way to the last are not worth painting. */
const UNWATCHED_BURST_MS = 2000;

/** A copy of what can be drawn of a long line. A slice would keep all of it in memory. */
const shortened = (line: string): string =>
  line.length > MAX_DRAWN_CHARACTERS ? Buffer.from(drawnPart(cleanText(line))).toString() : line;

/** Scrolls the lines of each source in turn over an overlay. */
export class TextFeed {
  private readonly stage: Stage;
  private readonly text: TextOverlay;
  private readonly options: FeedOptions;
  private readonly sources: Source[];
  private readonly holding: boolean;
  private reader: LineReader | undefined;
  private held: string[] = [];
  private lastLineAt = performance.now();

  constructor(stage: Stage, text: TextOverlay, sources: readonly Source[], options: FeedOptions) {
    this.stage = stage;
    this.text = text;
    this.options = options;
    this.sources = [...sources];
    this.holding = options.wait && stage.display.live;
    text.overlay.onHidden = () => this.advance();
    this.advance();
  }

  /** Takes the next step that the display allows: a held line, more input, the next source or the end. */
  private advance(): void {
    if (this.held.length && !this.text.overlay.visible) this.show(this.held.splice(0, 1));
    if (this.held.length) this.reader?.pause();
    else if (this.reader) this.reader.resume();
    else {
      const source = this.sources.shift();
      if (source) this.read(source);
      else whenGone(this.text.overlay, this.stage, this.options.onDone);
    }
  }

  private read({ name, open }: Source): void {
    this.text.overlay.flush();
    const fd = open();
    this.reader = new LineReader(fd, {
      name,
      keepLast: this.holding ? undefined : this.text.look.style.lines,
      burstMs: this.stage.display.live ? undefined : UNWATCHED_BURST_MS,
      onLongLine: () => this.stage.warn(`${name}: a line longer than ${MAX_LINE_BYTES} bytes was cut`),
      onLines: (lines) => {
        if (this.holding) {
          this.held = this.held.concat(lines);
          this.advance();
        } else this.show(lines);
      },
      onEnd: (failure) => {
        if (failure) throw failure;
        if (fd !== STDIN) close(fd);
        this.reader = undefined;
        this.advance();
      },
    });
  }

  private show(lines: readonly string[]): void {
    const now = performance.now();
    if (this.options.age > 0 && now - this.lastLineAt > this.options.age) this.text.scroll(this.text.used);
    this.lastLineAt = now;
    this.text.append(lines.map(shortened));
    this.text.show();
  }
}
