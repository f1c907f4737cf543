import { Connection } from "../../display/x11/connection.ts";
import { setUp } from "../../system/channel.ts";
import { after, type Cancel } from "../../system/loop.ts";

const PROPERTY_NOTIFY = 28;
const CLIENT_MESSAGE = 33;
const PROPERTY_CHANGES = 0x400000;
const TO_THE_WINDOW_MANAGER = 0x180000;
const NOTHING = Buffer.alloc(0);

type Value = () => Buffer | undefined;

/**
 * The properties of X windows, on a connection of their own. `look` reads what it wants, and is called again when any
 * of that changes; only what has changed is fetched.
 */
export class Properties<Name extends string> {
  readonly root: number;
  readonly atoms: Record<Name, number>;
  private readonly x: Connection;
  private readonly look: (properties: Properties<Name>) => void;
  /** By window, then by atom. */
  private readonly known = new Map<number, Map<number, Value>>();
  private readonly lookedAt = new Set<number>();
  private cancelLook: Cancel | undefined;

  constructor(display: string, names: readonly Name[], look: (properties: Properties<Name>) => void) {
    const x = new Connection(display, () => this.close());
    this.x = x;
    this.look = look;
    [this.root, this.atoms] = setUp(x.channel, () => [x.greet().root, x.atoms(names)()] as const);
    x.onEvent = (event) => {
      if (event[0] !== PROPERTY_NOTIFY) return;
      if (this.known.get(event.readUInt32LE(4))?.delete(event.readUInt32LE(8))) this.lookSoon();
    };
    this.lookSoon();
  }

  /** Asks now and waits when the result is called, so that many share one round trip. Empty if there is none. */
  bytes(window: number, name: Name): () => Buffer {
    const values = this.known.get(window) ?? this.watch(window);
    const value = values.get(this.atoms[name]) ?? this.x.property(window, this.atoms[name]);
    values.set(this.atoms[name], value);
    this.lookedAt.add(window);
    return () => value() ?? NOTHING;
  }

  numbers(window: number, name: Name): () => number[] {
    const value = this.bytes(window, name);
    return () => {
      const bytes = value();
      return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(index * 4));
    };
  }

  /** Asks the window manager to change a property of the root. */
  request(name: Name, value: number): void {
    const { x, root } = this;
    const event = Uint32Array.of(CLIENT_MESSAGE | (32 << 8), root, this.atoms[name], value, 0, 0, 0, 0);
    x.send("SendEvent", root, 0, TO_THE_WINDOW_MANAGER, Buffer.from(event.buffer));
    x.channel.guard(() => x.channel.flush());
  }

  close(): void {
    this.cancelLook?.();
    this.x.channel.close();
  }

  private watch(window: number): Map<number, Value> {
    const values = new Map<number, Value>();
    this.known.set(window, values);
    this.x.send("ChangeWindowAttributes", window, { eventMask: PROPERTY_CHANGES });
    return values;
  }

  lookSoon(): void {
    this.cancelLook ??= after(0, () => this.x.channel.guard(() => this.lookNow()));
  }

  private lookNow(): void {
    this.cancelLook = undefined;
    this.lookedAt.clear();
    this.look(this);
    for (const window of this.known.keys()) {
      if (this.lookedAt.has(window)) continue;
      this.known.delete(window);
      this.x.send("ChangeWindowAttributes", window, { eventMask: 0 });
    }
    this.x.channel.flush();
  }
}
