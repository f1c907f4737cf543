// The network component. Every panel here runs in a network namespace of its own.
import { expect, test } from "bun:test";
import { readWireless } from "../../lib/desktop/machine/wireless.ts";
import { linkCell, network } from "../../lib/panel/components/network.ts";
import { encodeAttribute, findAttribute } from "../../lib/system/netlink.ts";
import { panelFile, runComponents } from "../support/panel.ts";
import { asleep, HAS_NAMESPACES, OSD } from "../support/process.ts";
import { user } from "../support/user.ts";

const isolatedTest = test.skipIf(!HAS_NAMESPACES);
const ISOLATED = ["unshare", "-rnm"];

isolatedTest("it follows the kernel's events without polling, looks through a tunnel, and sends nothing", async () => {
  const me = user();
  // Without IPv6 the kernel itself sends nothing either, so the counters must stay at 0.
  const setUp = 'mkdir sys; mount -t sysfs x sys; echo 1 > /proc/sys/net/ipv6/conf/default/disable_ipv6; exec "$@"';
  const left = [
    { name: "network" },
    { name: "network", format: "{interface} {address}" },
    { name: "network", interface: "vpn" },
  ];
  const panel = runComponents(me, left, [...ISOLATED, "sh", "-ec", setUp, "sh"]);
  await panel.reads("Offline", "Offline", "");
  const inside = async (script) => {
    const { stdout, stderr } = await me.shell(
      `nsenter -t ${panel.pid} -U -n -m --preserve-credentials sh -ec 'PATH=$PATH:/usr/sbin; ${script}'`,
    );
    expect(stderr).toBe("");
    return stdout;
  };
  await inside(`ip link add cable type veth peer name far; ip link set cable up; ip link set far up
    ip address add 192.0.2.7/24 dev cable; ip route add default via 192.0.2.1 metric 100`);
  await panel.reads("Wired", "cable 192.0.2.7", "");
  await inside("ip tuntap add vpn mode tun; ip link set vpn up; ip route add default dev vpn metric 5");
  await panel.reads("Wired", "cable 192.0.2.7", "Offline");
  await asleep(panel.pid);
  expect(await inside("cat ~/sys/class/net/cable/statistics/tx_packets")).toBe("0\n");
  await inside("ip link set far down");
  await panel.reads("Offline", "Offline", "Offline");
  expect(panel.stderr).toBe("");
});

function madeUp(links, routes, routes6 = "") {
  const me = user();
  me.env.OSD_PROCFS = `${me.home}/proc`;
  for (const [name, attributes] of Object.entries(links))
    for (const [key, value] of Object.entries({ operstate: "up", type: 1, ifindex: 99, ...attributes }))
      me.file(`sys/class/net/${name}/${key}`, `${value}\n`);
  const row = ([name, destination, metric]) =>
    [
      name,
      destination,
      "00000000",
      "0003",
      0,
      0,
      metric,
      destination === "00000000" ? destination : "00FFFFFF",
      0,
      0,
      0,
    ].join("\t");
  me.file("proc/net/route", `Iface\tDestination\n${routes.map(row).join("\n")}\n`);
  me.file("proc/net/ipv6_route", routes6);
  return me;
}

const [DEFAULT, LAN, ZEROS] = ["00000000", "000200C0", "0".repeat(32)];
const LINKS = {
  eth0: { device: "" },
  wlan0: { device: "", wireless: "" },
  docker0: {},
  wg0: { type: 65534, operstate: "unknown" },
};

isolatedTest.each(
  [
    [
      "eth0",
      [
        ["wlan0", DEFAULT, 600],
        ["eth0", DEFAULT, 100],
      ],
    ],
    [
      "wlan0",
      [
        ["wg0", DEFAULT, 0],
        ["wlan0", LAN, 600],
      ],
    ],
    ["wg0", [["wg0", DEFAULT, 0]]],
    [
      "eth0",
      [
        ["docker0", LAN, 0],
        ["eth0", LAN, 100],
      ],
    ],
    [
      "Offline",
      [
        ["docker0", LAN, 0],
        ["eth0", "0000FEA9", 1000],
      ],
    ],
    [
      "eth0",
      [],
      `${ZEROS} 00 ${ZEROS} 00 ${ZEROS} ffffffff 1 0 00200200 lo\n${ZEROS} 00 ${ZEROS} 00 ${ZEROS} 00000400 1 0 3 eth0\n`,
    ],
  ].map(([name, routes, routes6 = ""]) => [name, routes, routes6]),
)("%s is the connection with the routes %j", async (name, routes, routes6) => {
  const panel = runComponents(madeUp(LINKS, routes, routes6), [{ name: "network", format: "{interface}" }], ISOLATED);
  expect(await panel.texts()).toEqual([name]);
});

isolatedTest("a wireless link's strength is polled", async () => {
  const me = madeUp(LINKS, [["wlan0", DEFAULT, 600]]);
  const signal = (level) =>
    me.file("proc/net/wireless", `Inter-| sta-|\n face | tus |\n wlan0: 0000   54.  ${level}.  -256  0 0\n`);
  signal(-55);
  const panel = runComponents(me, [{ name: "network", interval: 100 }], ISOLATED);
  await panel.reads("wlan0 75%");
  signal(-88);
  await panel.reads("wlan0 20%");
  const file = panelFile(me, { left: [{ name: "network" }] }, "drawn.yml");
  const { status, stderr } = await me.launch([...ISOLATED, OSD, "panel", "-c", file, "--png", "a.png"]).done;
  expect([status, stderr]).toEqual([0, ""]);
});

/** nl80211's replies for interface 3. */
const kernel = (ssid) => (family, command, attribute) => {
  if (family === 16) return [encodeAttribute(1, Uint8Array.of(34, 0))];
  expect([family, findAttribute(attribute, 3).readUInt32LE()]).toEqual([34, 3]);
  const station = Buffer.concat([encodeAttribute(13, Uint8Array.of(0)), encodeAttribute(7, Uint8Array.of(256 - 61))]);
  return [
    Buffer.concat([attribute, command === 5 ? encodeAttribute(52, ssid) : encodeAttribute(21 | 0x8000, station)]),
  ];
};

test.each([
  [Buffer.from("Café 🏠"), "Café 🏠"],
  [Buffer.from("Caf\xe9", "latin1"), "Café"],
  [Buffer.from("<b>A&B</b> {signal}"), "&#60;b&#62;A&#38;B&#60;/b&#62; {signal}"],
  [Buffer.from("a\0b\x1b[31m\nc"), "ab c"],
  [Buffer.alloc(8), "wlan0"],
])("the name of case %# is text", (ssid, shown) => {
  const options = { ...network.defaults, format: "<i>{name}</i> {strength} {signal}", markup: true };
  const radio = readWireless("wlan0", 3, kernel(ssid));
  const cell = linkCell({ name: "wlan0" }, radio, options, (message) => expect(message).toBe(""));
  expect(cell).toMatchObject({ text: `<i>${shown}</i> 65 -61`, markup: true, icon: { name: "wifi", level: 0.65 } });
});
