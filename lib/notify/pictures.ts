// Finds notifications' pictures without holding up the loop.

import { decodeIfSmall, decodeInChild } from "../image/picture-file.ts";
import { pathOf, type RawPixels, sentIcon } from "../image/sent.ts";
import type { Icon } from "../render/icons.ts";
import type { Bitmap } from "../render/pixels.ts";
import { close, O_NONBLOCK, O_RDONLY, open } from "../system/descriptors.ts";
import { attempt, OsdError, quote, type Warn } from "../system/error.ts";
import { status } from "../system/files.ts";

/** Decoding in this process may take this long at a stretch, and this share of the time after that. */
const [DECODING_MS, DECODING_SHARE] = [15, 0.25];
const MAX_PATH = 4096;
const MAX_CHILDREN = 3;
const MAX_QUEUED = 32;
const MAX_CACHED = 8;

type Found = Icon | undefined;

interface Job {
  fd: number;
  path: string;
  resolve(bitmap: Bitmap | undefined): void;
}

/** The specification's struct. Its flag for alpha says no more than its count of channels. */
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

export class Pictures {
  private readonly warn: Warn;
  /** By the file's identity, size and time, since a volume script sends the same few at every press. */
  private readonly cache = new Map<string, Bitmap | Promise<Bitmap | undefined>>();
  private readonly queued: Job[] = [];
  private children = 0;
  private budget = DECODING_MS;
  private lastDecoded = 0;

  constructor(warn: Warn) {
    this.warn = warn;
  }

  /** The first hint that gives a picture. It is a promise while a child decodes a file. */
  firstOf(hints: readonly unknown[]): Found | Promise<Found> {
    const [hint, ...others] = hints;
    if (hints.length === 0) return undefined;
    const orNext = (found: Found): Found | Promise<Found> => {
      if (found) return found;
      if (typeof hint === "string" && hint.includes("/"))
        this.warn(`left out of a notification: the picture ${quote(hint)} cannot be drawn`);
      return this.firstOf(others.filter((other) => other !== hint && other !== undefined));
    };
    const found = this.read(hint);
    return found instanceof Promise ? found.then(orNext) : orNext(found);
  }

  /** Starts no more children. */
  close(): void {
    for (const { fd } of this.queued.splice(0)) close(fd);
  }

  private read(hint: unknown): Found | Promise<Found> {
    const source = Array.isArray(hint) ? rawPixels(hint) : typeof hint === "string" && hint.length <= MAX_PATH && hint;
    if (!source) return undefined;
    const path = typeof source === "string" ? pathOf(source) : undefined;
    if (path !== undefined) return this.readFile(path);
    const icon = attempt(() => sentIcon(source));
    if (!(icon instanceof OsdError)) return icon;
    // A name that the theme lacks is too common to warn about.
    if (typeof source !== "string") this.warn(`left out of a notification: ${icon.message}`);
    return undefined;
  }

  private readFile(path: string): Found | Promise<Found> {
    const found = status(path);
    if (found?.kind !== "file") return undefined;
    const key = `${found.identity} ${found.size} ${found.modified} ${path}`;
    const picture = this.cache.get(key) ?? this.decodeHere(path) ?? this.enqueue(path);
    this.cache.delete(key);
    this.cache.set(key, picture);
    if (this.cache.size > MAX_CACHED) this.cache.delete(this.cache.keys().next().value ?? "");
    if (!(picture instanceof Promise)) return picture;
    return picture.then((bitmap) => {
      if (bitmap && this.cache.has(key)) this.cache.set(key, bitmap);
      else this.cache.delete(key);
      return bitmap;
    });
  }

  private decodeHere(path: string): Bitmap | undefined {
    const start = performance.now();
    this.budget = Math.min(DECODING_MS, this.budget + (start - this.lastDecoded) * DECODING_SHARE);
    const bitmap = this.budget > 0 ? decodeIfSmall(path) : undefined;
    this.lastDecoded = performance.now();
    this.budget -= this.lastDecoded - start;
    return bitmap;
  }

  /** The file is opened now, because scripts remove it once they have their reply. */
  private enqueue(path: string): Promise<Bitmap | undefined> {
    const { promise, resolve } = Promise.withResolvers<Bitmap | undefined>();
    const fd = open(path, O_RDONLY | O_NONBLOCK);
    if (fd < 0) resolve(undefined);
    else this.queued.push({ fd, path, resolve });
    for (const oldest of this.queued.splice(0, this.queued.length - MAX_QUEUED)) {
      close(oldest.fd);
      oldest.resolve(undefined);
    }
    this.startNext();
    return promise;
  }

  /** The newest goes first, since that is the one on screen. */
  private startNext(): void {
    const job = this.children < MAX_CHILDREN ? this.queued.pop() : undefined;
    if (!job) return;
    this.children++;
    void decodeInChild(job.fd, job.path).then((bitmap) => {
      close(job.fd);
      this.children--;
      job.resolve(bitmap);
      this.startNext();
    });
  }
}
