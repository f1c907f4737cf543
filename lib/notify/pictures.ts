import { pathOf, type RawPixels, sentIcon } from "../image/sent.ts";
import type { Icon } from "../render/icons.ts";
import { attempt, OsdError, quote, type Warn } from "../system/error.ts";
import { lazy } from "../system/ffi.ts";
import { tryDrawing } from "./trial.ts";

/** Reading files before they are shown may take this long at a stretch, and this share of the time after that. */
const [EARLY_READING_MS, EARLY_READING_SHARE] = [1000, 0.1];
const MAX_PATH = 4096;

/** The specification's struct, whose flag for alpha says no more than its count of channels. */
function rawPixels([width, height, stride, , bitsPerSample, channels, data]: readonly unknown[]): RawPixels {
  const number = (field: unknown): number => (typeof field === "number" ? field : 0);
  return {
    width: number(width),
    height: number(height),
    stride: number(stride),
    bitsPerSample: number(bitsPerSample),
    channels: number(channels),
    data: data instanceof Uint8Array ? data : new Uint8Array(),
  };
}

/** Finds notifications' pictures. Nothing is kept of the message that one came in. */
export class Pictures {
  private readonly warn: Warn;
  private allowance = EARLY_READING_MS;
  private lastAsked = 0;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  /** The first hint that gives a picture. Scripts remove a file once they have their reply, so only a flood puts that off. */
  firstOf(hints: readonly unknown[]): () => Icon | undefined {
    const sources = hints.map((hint) => {
      if (Array.isArray(hint)) return this.read(rawPixels(hint));
      return typeof hint === "string" && hint !== "" && hint.length <= MAX_PATH ? hint : undefined;
    });
    const picture = this.firstThatWorks(sources);
    const start = performance.now();
    this.allowance = Math.min(EARLY_READING_MS, this.allowance + (start - this.lastAsked) * EARLY_READING_SHARE);
    if (this.allowance > 0) picture();
    this.lastAsked = performance.now();
    this.allowance -= this.lastAsked - start;
    return picture;
  }

  private firstThatWorks(sources: readonly (Icon | undefined)[]): () => Icon | undefined {
    const read = (source: Icon | undefined): Icon | undefined =>
      typeof source === "string" ? this.read(source) : source;
    return lazy(() => sources.values().map(read).find(Boolean));
  }

  /** A name that the theme lacks is too common to remark on. */
  private read(source: string | RawPixels): Icon | undefined {
    const path = typeof source === "string" ? pathOf(source) : undefined;
    const icon = attempt(() => {
      if (path !== undefined) tryDrawing(path);
      return sentIcon(source);
    });
    if (!(icon instanceof OsdError)) return icon;
    if (typeof source !== "string") this.warn(`left out of a notification: ${icon.message}`);
    else if (source.includes("/"))
      this.warn(`left out of a notification: the picture ${quote(source)} cannot be drawn`);
    return undefined;
  }
}
