import { Connection, type Pending } from "../../display/x11/connection.ts";
import { setUp } from "../../system/channel.ts";
import { after, type Cancel } from "../../system/loop.ts";

const PROPERTY_NOTIFY = 28;
const CLIENT_MESSAGE = 33;
const PROPERTY_CHANGES = 0x400000;
const TO_THE_WINDOW_MANAGER = 0x180000;
const CLIENT_LIST = "_NET_CLIENT_LIST";

/** The type is an atom, or 0 where the property or its window is missing. */
interface Value {
  type: number;
  data: Buffer;
}

const MISSING: Value = { type: 0, data: Buffer.alloc(0) };

/**
 * The properties of X windows, on a connection of their own. `read` reads what it wants, and is called again when any
 * of that changes; only what has changed is fetched.
 */
export class Properties<Name extends string> {
  readonly root: number;
  readonly atoms: Record<Name | typeof CLIENT_LIST, number>;
  private readonly x: Connection;
  private readonly read: (properties: Properties<Name>) => void;
  /** By window, then by atom. */
  private readonly cache = new Map<number, Map<number, Pending<Value>>>();
  private readonly usedWindows = new Set<number>();
  private cancelRead: Cancel | undefined;

  constructor(display: string, names: readonly Name[], read: (properties: Properties<Name>) => void) {
    const x = new Connection(display, () => this.close());
    this.x = x;
    this.read = read;
    [this.root, this.atoms] = setUp(x.channel, () => [x.greet().root, x.atoms([...names, CLIENT_LIST])()] as const);
    x.onEvent = (event) => {
      if (event[0] === PROPERTY_NOTIFY) this.invalidate(event.readUInt32LE(4), event.readUInt32LE(8));
    };
    this.scheduleRead();
  }

  /** Asks now and waits when the result is called, so that many share one round trip. */
  value(window: number, name: Name): () => Value {
    const values = this.cache.get(window) ?? this.watch(window);
    const value = values.get(this.atoms[name]) ?? this.x.typedProperty(window, this.atoms[name]);
    values.set(this.atoms[name], value);
    this.usedWindows.add(window);
    return () => value() ?? MISSING;
  }

  bytes(window: number, name: Name): () => Buffer {
    const value = this.value(window, name);
    return () => value().data;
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
    x.channel.flushOrDefer();
  }

  close(): void {
    this.cancelRead?.();
    this.x.channel.close();
  }

  private watch(window: number): Map<number, Pending<Value>> {
    const values = new Map<number, Pending<Value>>();
    this.cache.set(window, values);
    this.x.send("ChangeWindowAttributes", window, { eventMask: PROPERTY_CHANGES });
    return values;
  }

  private invalidate(window: number, atom: number): void {
    if (!this.cache.get(window)?.delete(atom)) return;
    // A new window may get the id of one that has gone, with other properties and none of our event masks.
    if (atom === this.atoms[CLIENT_LIST])
      for (const each of this.cache.keys()) if (each !== this.root) this.cache.delete(each);
    this.scheduleRead();
  }

  private scheduleRead(): void {
    this.cancelRead ??= after(0, () => this.x.channel.guard(() => this.readNow()));
  }

  private readNow(): void {
    const before = [...this.usedWindows];
    this.cancelRead = undefined;
    this.usedWindows.clear();
    this.read(this);
    for (const window of before) {
      if (this.usedWindows.has(window)) continue;
      this.cache.delete(window);
      this.x.send("ChangeWindowAttributes", window, { eventMask: 0 });
    }
    this.x.channel.flush();
  }
}
