import { expect } from "bun:test";
import fc from "fast-check";
import { readDevices } from "../../../lib/desktop/pulse/devices.ts";
import { readStreams } from "../../../lib/desktop/pulse/streams.ts";
import { decode, encode } from "../../../lib/desktop/pulse/wire.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";
import { anyText } from "../../support/arbitrary.ts";

const text = anyText.map((each) => each.replaceAll("\0", ""));
const word = fc.nat(2 ** 32 - 1);
const volumes = fc.array(word, { minLength: 1, maxLength: 32 });
const values = fc.array(fc.oneof(word, text, fc.boolean(), fc.constant(null), volumes));
const [UNKNOWN, UNPLUGGED, PLUGGED] = [0, 1, 2];
const ports = fc.array(fc.constantFrom(UNKNOWN, UNPLUGGED, PLUGGED), { maxLength: 4 });
const devices = fc.array(fc.record({ name: text, description: text, volumes, muted: fc.boolean(), ports }), {
  maxLength: 3,
});

/** A sink as version 32 of the protocol lists it, with null for the types that we skip. */
const record = ({ name, description, volumes, muted, ports }) => [
  ...[7, name, description, null, null, 1, volumes, muted, 3, "monitor", null, "driver", 0, { key: name }],
  ...[null, 65536, 0, 65537, 2, ports.length],
  ...ports.flatMap((available, index) => [`port${index}`, `Port ${index}`, 100, available]),
  ...[ports.length ? "port0" : null, 1, null],
];
const read = (bytes) => readDevices(decode(Buffer.from(bytes))?.values ?? [], "sink");

export const PROPERTIES = {
  "a sound server's packet is read once it is whole, and no sooner": fc.property(values, fc.nat(), (list, cut) => {
    const bytes = Buffer.from(encode(list));
    expect(decode(Buffer.concat([bytes, bytes]))).toEqual({ values: list, length: bytes.length });
    expect(decode(bytes.subarray(0, cut % bytes.length))).toBeUndefined();
  }),

  "a sound device is unplugged only if all its ports are": fc.property(devices, (list) => {
    expect(read(encode(list.flatMap(record)))).toMatchObject(
      list.map(({ ports, ...rest }) => ({
        ...rest,
        port: ports.length > 1 ? "Port 0" : undefined,
        plugged: ports.length === 0 || ports.includes(UNKNOWN) || ports.includes(PLUGGED),
        monitorOf: undefined,
      })),
    );
  }),

  "a sound server's properties are read back as they were written": fc.property(
    fc.dictionary(fc.stringMatching(/^[a-z.]+$/), text, { noNullPrototype: true }),
    (properties) => expect(decode(Buffer.from(encode([properties, 7]))).values).toEqual([properties, 7]),
  ),

  "any values are read as streams or refused": fc.property(fc.array(values, { maxLength: 6 }), (lists) => {
    const found = attempt(() => readStreams(lists.flat(), "sink"));
    if (found instanceof OsdError) expect(found.message).toContain("malformed");
    else expect(found.length * 18).toBe(lists.flat().length);
  }),

  "a damaged packet of a sound server is read or refused": fc.property(
    devices,
    fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("LVBvxtNmaUPf01\0"))))),
    (list, damage) => {
      const bytes = encode(list.flatMap(record));
      for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
      const found = attempt(() => read(bytes));
      if (found instanceof OsdError) expect(found.message).toStartWith("the sound server sent a ");
      else for (const device of found) expect(device.volumes.length).toBeGreaterThan(0);
    },
  ),
};
