// A connection to an X server with the XKB extension, and the keymap as that server has it.

import { Connection, type Extension } from "../display/x11/connection.ts";
import { setUp } from "../system/channel.ts";
import { OsdError } from "../system/error.ts";

export const CORE_KEYBOARD = 0x100;
export const XKB_REQUEST = { use: 0, select: 1, getState: 4, lockState: 5, getNames: 17, clientFlags: 21 } as const;
const XKB_EVENT = { newKeyboard: 0, map: 1, state: 2, names: 6 } as const;
const GET_KEYBOARD_MAPPING = 101;
const GET_MODIFIER_MAPPING = 119;
const KEYSYMS_AND_MODIFIER_MAP = 0x2 | 0x4;
const ALL_STATE_PARTS = 0x3fff;
/** Other parts of the state change with every Shift that is typed. */
const LOCKED_MODIFIERS_AND_GROUP = 0x8 | 0x80;
/** XKB servers always offer this whole range. */
const [FIRST_KEYCODE, KEYCODES] = [8, 248];

/** Two 16-bit fields of a request as one word. */
export const pair = (first: number, second: number): number => first | (second << 16);

export interface Keymap {
  /** The keys with this keysym in a column: 0 is plain, 1 shifted, and 2 plain in the second layout. */
  keycodes(keysym: number, column: number): number[];
  /** The modifier bits that the keys with this keysym set, such as Mod2 for Num_Lock. */
  modifierMask(keysym: number): number;
}

export interface XkbEvents {
  /** The keymap or its names may have changed. */
  onKeymap(): void;
  /** Gets an XKB StateNotify when a lock or the layout changes. Without it none is sent. */
  onState?(event: Buffer): void;
  onCoreEvent(event: Buffer): void;
  onLost(error: OsdError): void;
}

export class XkbConnection {
  readonly x: Connection;
  readonly root: number;
  private readonly extension: Extension;
  private readonly waiting = new Set<(error: OsdError) => void>();
  private closedBy: OsdError | undefined;

  constructor(display: string, events: XkbEvents) {
    const x = new Connection(display, (error) => {
      this.close(error);
      events.onLost(error);
    });
    this.x = x;
    [this.root, this.extension] = setUp(x.channel, () => {
      const { root } = x.greet();
      const extension = x.extension("XKEYBOARD")();
      if (!extension) throw new OsdError("display", `${x.channel.name} has no XKB extension`);
      return [root, extension] as const;
    });
    x.onEvent = (event) => {
      if (event[0] !== this.extension.firstEvent) events.onCoreEvent(event);
      else if (event[1] === XKB_EVENT.state) events.onState?.(event);
      else events.onKeymap();
    };
    const whole = (1 << XKB_EVENT.newKeyboard) | (1 << XKB_EVENT.names);
    this.send(XKB_REQUEST.use, pair(1, 0));
    this.send(
      XKB_REQUEST.select,
      pair(CORE_KEYBOARD, whole | (1 << XKB_EVENT.map) | (1 << XKB_EVENT.state)),
      pair(0, whole),
      pair(KEYSYMS_AND_MODIFIER_MAP, KEYSYMS_AND_MODIFIER_MAP),
      pair(ALL_STATE_PARTS, events.onState ? LOCKED_MODIFIERS_AND_GROUP : 0),
    );
  }

  /** Queues an XKB request. */
  send(request: number, ...words: number[]): void {
    this.x.sendRaw(this.extension.opcode, request, words);
  }

  /** Sends what is queued and waits for `answer`. Rejects if the connection ends first. */
  wait<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.closedBy) return reject(this.closedBy);
      this.waiting.add(reject);
      answer.then(resolve, reject).finally(() => this.waiting.delete(reject));
      this.x.channel.guard(() => this.x.channel.flush());
    });
  }

  /** The reply to the request that was queued last. */
  async reply(): Promise<Buffer> {
    const reply = await this.wait(this.x.replyAsync());
    if (!reply) throw new OsdError("display", `${this.x.channel.name} refused a request about the keyboard`);
    return reply;
  }

  /** Resolves when the server has done all that is queued. */
  async sync(): Promise<void> {
    this.x.send("GetInputFocus");
    await this.reply();
  }

  async keymap(): Promise<Keymap> {
    this.x.sendRaw(GET_KEYBOARD_MAPPING, 0, [FIRST_KEYCODE | (KEYCODES << 8)]);
    const asked = this.reply();
    this.x.sendRaw(GET_MODIFIER_MAPPING, 0, []);
    const [keysyms, modifiers] = await Promise.all([asked, this.reply()]);
    const columns = keysyms.readUInt8(1);
    const keycodes = (keysym: number, column: number): number[] => {
      const found: number[] = [];
      for (let key = 0; key < KEYCODES && column < columns; key++)
        if (keysyms.readUInt32LE(32 + 4 * (key * columns + column)) === keysym) found.push(FIRST_KEYCODE + key);
      return found;
    };
    const modifierMask = (keysym: number): number => {
      const keys = [...keycodes(keysym, 0), ...keycodes(keysym, 1)];
      const keysPerModifier = modifiers.readUInt8(1);
      const addBit = (mask: number, key: number, index: number): number =>
        keys.includes(key) ? mask | (1 << Math.floor(index / keysPerModifier)) : mask;
      return modifiers.subarray(32).reduce(addBit, 0);
    };
    return { keycodes, modifierMask };
  }

  close(error: OsdError = new OsdError("closed", "the connection to the keyboard is closed")): void {
    this.closedBy ??= error;
    this.x.channel.close();
    for (const reject of this.waiting) reject(error);
  }
}
