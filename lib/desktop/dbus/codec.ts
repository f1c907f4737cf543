// The parts of dbus-native that turn values into bytes and back. Import this file as `#dbus-codec`: the executable
// holds a copy that loads no module of the runtime.
// @ts-expect-error These files of the package have no types; the part that we use is declared below.
import reader from "dbus-native/lib/dbus-buffer.js";
// @ts-expect-error As above.
import message from "dbus-native/lib/message.js";

interface Reader {
  read(signature: string): unknown[];
  readTree(type: unknown): unknown;
  align(power: number): void;
}

export const ValueReader: new (bytes: Buffer, start: number, options: object, byteOrder: number) => Reader = reader;
export const marshall: (fields: object) => Buffer = message.marshall;
