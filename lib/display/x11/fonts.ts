// X gives no way to read a font's bitmaps, so the server draws each glyph once into a pixmap that we read back.
import type { FontServer, Glyph, GlyphSet } from "../../render/glyphs.ts";
import { createMask } from "../../render/pixels.ts";
import { lazy } from "../../system/lazy.ts";
import type { Connection } from "./connection.ts";
import { ATOM, type CharInfo, type FontInfo, Z_PIXMAP } from "./requests.ts";
import type { Setup } from "./setup.ts";

const MAX_STRIP_HEIGHT = 32000;
const MAX_NAME_LENGTH = 255;

const widthOf = (info: CharInfo): number => Math.max(0, info.rightSideBearing - info.leftSideBearing);
const heightOf = (info: CharInfo): number => Math.max(0, info.ascent + info.descent);

class ServerFont implements GlyphSet {
  readonly ascent: number;
  readonly descent: number;
  readonly fullName: () => string;
  private readonly x: Connection;
  private readonly setup: Setup;
  private readonly id: number;
  private readonly info: FontInfo;
  private readonly cache = new Map<number, Glyph>();

  constructor(x: Connection, setup: Setup, id: number, info: FontInfo) {
    this.x = x;
    this.setup = setup;
    this.id = id;
    this.info = info;
    this.ascent = info.fontAscent;
    this.descent = info.fontDescent;
    const name = info.properties.find((property) => property.name === ATOM.font);
    this.fullName = lazy(() => (name && x.atomName(name.value)()?.toLowerCase()) ?? "");
  }

  advance(code: number): number | undefined {
    return this.charInfo(code)?.characterWidth;
  }

  glyphs(codes: readonly number[]): ReadonlyMap<number, Glyph> {
    const missing = codes.filter((code) => !this.cache.has(code));
    const perStrip = Math.max(1, Math.floor(MAX_STRIP_HEIGHT / (heightOf(this.info.maxBounds) || 1)));
    for (let start = 0; start < missing.length; start += perStrip) this.fetch(missing.slice(start, start + perStrip));
    return this.cache;
  }

  private charInfo(code: number): CharInfo | undefined {
    const { minByte1, maxByte1, minCharOrByte2: first, maxCharOrByte2: last, charInfos, maxBounds } = this.info;
    const [row, column] = [code >> 8, code & 255];
    if (row < minByte1 || row > maxByte1 || column < first || column > last) return undefined;
    const info = charInfos.length ? charInfos[(row - minByte1) * (last - first + 1) + column - first] : maxBounds;
    return info && (info.characterWidth || widthOf(info)) ? info : undefined;
  }

  /** Draws the glyphs one under another. */
  private fetch(codes: readonly number[]): void {
    const { x } = this;
    let height = 0;
    const cells = codes.map((code) => {
      const info = this.charInfo(code) ?? this.info.maxBounds;
      height += heightOf(info);
      return { code, info, top: height - heightOf(info) };
    });
    const rowBytes = 4 * Math.ceil(Math.max(1, ...cells.map((cell) => widthOf(cell.info))) / 32);
    const [pixmap, gc] = [x.newId(), x.newId()];
    x.send("CreatePixmap", pixmap, this.setup.root, 1, rowBytes * 8, height + 1);
    x.send("CreateGC", gc, pixmap, { foreground: 0, font: this.id });
    x.send("PolyFillRectangle", pixmap, gc, [0, 0, rowBytes * 8, height + 1]);
    x.send("ChangeGC", gc, { foreground: 1 });
    for (const { code, info, top } of cells) {
      x.send("PolyText16", pixmap, gc, -info.leftSideBearing, top + info.ascent, [String.fromCharCode(code)]);
    }
    const image = x.ask("GetImage", Z_PIXMAP, pixmap, 0, 0, rowBytes * 8, height + 1, 1);
    x.free("FreeGC", gc);
    x.free("FreePixmap", pixmap);
    const bits = image()?.data ?? Buffer.alloc(0);
    const flip = this.setup.highBitFirst ? 7 : 0;
    for (const { code, info, top } of cells) {
      const mask = createMask(widthOf(info), heightOf(info));
      for (let row = 0; row < mask.height; row++) {
        for (let column = 0; column < mask.width; column++) {
          const byte = bits[(top + row) * rowBytes + (column >> 3)] ?? 0;
          mask.alpha[row * mask.width + column] = ((byte >> ((column & 7) ^ flip)) & 1) * 255;
        }
      }
      this.cache.set(code, { mask, x: info.leftSideBearing, y: -info.ascent });
    }
  }
}

export function fontServer(x: Connection, setup: Setup): FontServer {
  return {
    find: (patterns) =>
      patterns
        .map((pattern) => (pattern.length > MAX_NAME_LENGTH ? undefined : x.ask("ListFonts", pattern, 1)))
        .map((names) => names?.()?.[0]),
    extents: (names) =>
      names
        .map((name) => {
          const id = x.newId();
          x.send("OpenFont", id, name);
          const pending = x.ask("QueryTextExtents", id, "");
          x.free("CloseFont", id);
          return pending;
        })
        .flatMap((pending) => pending() ?? [])
        .map(({ fontAscent, fontDescent }) => ({ ascent: fontAscent, descent: fontDescent })),
    open: (name) => {
      const id = x.newId();
      x.send("OpenFont", id, name);
      const info = x.ask("QueryFont", id)();
      return info && new ServerFont(x, setup, id, info);
    },
  };
}
