// The IP addresses of this machine's network interfaces.
import { libc, memoryAt, pointerAt, stringAt } from "./ffi.ts";
import { lazy } from "./lazy.ts";

const c = lazy(() =>
  libc({
    getifaddrs: ["int", "buffer"],
    freeifaddrs: ["void", "long"],
    inet_ntop: ["long", "int", "long", "buffer", "int"],
  }),
);

/** Where the address starts in the `sockaddr` of each family: IPv4, then IPv6. */
const ADDRESS_OFFSETS: Record<number, number> = { 2: 4, 10: 8 };
const IFADDRS = { name: 8, address: 24 } as const;

/** Its first IPv4 address, or else its first IPv6 address that is not link-local. */
export function addressOfInterface(name: string): string | undefined {
  const list = new BigUint64Array(1);
  if (c().getifaddrs(list) < 0) return undefined;
  const found: string[] = [];
  const text = Buffer.alloc(64);
  for (let entry = Number(list[0]); entry; entry = pointerAt(entry)) {
    const address = pointerAt(entry + IFADDRS.address);
    if (!address || stringAt(pointerAt(entry + IFADDRS.name)) !== name) continue;
    const [family = 0] = new Uint16Array(memoryAt(address, 2));
    const offset = ADDRESS_OFFSETS[family];
    if (offset && c().inet_ntop(family, address + offset, text, text.length))
      found.push(text.toString("latin1", 0, text.indexOf(0)));
  }
  c().freeifaddrs(Number(list[0]));
  return found.find((each) => !each.includes(":")) ?? found.find((each) => !each.startsWith("fe80:"));
}
