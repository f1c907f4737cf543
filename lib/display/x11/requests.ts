// The x11 package's table of core requests, which packs them and unpacks their replies. The package's own client is
// left out: loading it and its handshake take longer than all the rest of a start.
// @ts-expect-error The package has no types; the part that we use is declared below.
import table from "x11/lib/corereqs.js";

export type Values = Record<string, number>;
type Request<Arguments extends unknown[], Reply = never> = [
  pack: (...args: Arguments) => Buffer,
  unpack: (body: Buffer, detail: number) => Reply,
];

export interface CharInfo {
  leftSideBearing: number;
  rightSideBearing: number;
  characterWidth: number;
  ascent: number;
  descent: number;
}

export interface FontInfo {
  maxBounds: CharInfo;
  minCharOrByte2: number;
  maxCharOrByte2: number;
  minByte1: number;
  maxByte1: number;
  fontAscent: number;
  fontDescent: number;
  charInfos: CharInfo[];
  properties: { name: number; value: number }[];
}

interface CoreRequests {
  ChangeGC: Request<[gc: number, values: Values]>;
  ChangeProperty: Request<
    [mode: number, window: number, name: number, type: number, bits: number, data: string | number[]]
  >;
  ChangeWindowAttributes: Request<[window: number, values: Values]>;
  CloseFont: Request<[font: number]>;
  ConfigureWindow: Request<[window: number, values: Values]>;
  CreateColormap: Request<[id: number, window: number, visual: number, allocate: number]>;
  CreateGC: Request<[id: number, drawable: number, values: Values]>;
  CreatePixmap: Request<[id: number, drawable: number, depth: number, width: number, height: number]>;
  CreateWindow: Request<
    [
      id: number,
      parent: number,
      x: number,
      y: number,
      width: number,
      height: number,
      border: number,
      depth: number,
      kind: number,
      visual: number,
      values: Values,
    ]
  >;
  DestroyWindow: Request<[window: number]>;
  FreeGC: Request<[gc: number]>;
  FreePixmap: Request<[pixmap: number]>;
  GetAtomName: Request<[atom: number]>;
  GetGeometry: Request<[drawable: number], { xPos: number; yPos: number; width: number; height: number }>;
  GetImage: Request<
    [format: number, drawable: number, x: number, y: number, width: number, height: number, planes: number],
    { data: Buffer }
  >;
  GetInputFocus: Request<[], { focus: number }>;
  GetProperty: Request<
    [remove: number, window: number, name: number, type: number, offset: number, words: number],
    { type: number; data: Buffer }
  >;
  GetSelectionOwner: Request<[selection: number], number>;
  GetWindowAttributes: Request<[window: number], { mapState: number; klass: number; overrideRedirect: number }>;
  GrabKeyboard: Request<
    [window: number, ownerEvents: number, time: number, pointerMode: number, keyboardMode: number],
    number
  >;
  InternAtom: Request<[onlyIfItExists: boolean, name: string]>;
  ListFonts: Request<[pattern: string, most: number], string[]>;
  MapWindow: Request<[window: number]>;
  OpenFont: Request<[id: number, name: string]>;
  PolyFillRectangle: Request<[drawable: number, gc: number, coordinates: number[]]>;
  PolyText16: Request<[drawable: number, gc: number, x: number, y: number, items: string[]]>;
  QueryExtension: Request<[name: string], { present: number; majorOpcode: number; firstEvent: number }>;
  QueryFont: Request<[font: number], FontInfo>;
  QueryPointer: Request<[window: number], { rootX: number; rootY: number }>;
  QueryTextExtents: Request<[font: number, text: string], { fontAscent: number; fontDescent: number }>;
  QueryTree: Request<[window: number], { children: number[] }>;
  SendEvent: Request<[destination: number, propagate: number, eventMask: number, event: Buffer]>;
  TranslateCoordinates: Request<
    [from: number, to: number, x: number, y: number],
    { child: number; destX: number; destY: number }
  >;
}

export type RequestName = keyof CoreRequests;
export type ArgumentsOf<Name extends RequestName> = Parameters<CoreRequests[Name][0]>;
export type ReplyOf<Name extends RequestName> = ReturnType<CoreRequests[Name][1]>;

export const requests: { [Name in RequestName]: Request<ArgumentsOf<Name>, ReplyOf<Name>> } = table;

export const Z_PIXMAP = 2;

export const EVENT = {
  focusIn: 9,
  focusOut: 10,
  unmap: 18,
  map: 19,
  configure: 22,
  circulate: 26,
  property: 28,
} as const;

/** The events that are always selected on the root: changes of size and of properties. */
export const ROOT_EVENTS: number = 0x20000 | 0x400000;

/** Atoms that every server has. */
export const ATOM = { atom: 4, cardinal: 6, font: 18, resources: 23, string: 31, name: 39, class: 67 } as const;
