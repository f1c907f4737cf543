// The D-Bus client, against dbus-daemon and against a socket that talks nonsense.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { marshall } from "../../lib/desktop/dbus/codec.ts";
import { MAX_MESSAGE_BYTES, MAX_VALUES, MessageSplitter, SIGNAL } from "../../lib/desktop/dbus/wire.ts";
import { sessionBus } from "../support/bus.ts";
import { BUN, DENO, defer, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";

const RUNTIMES = { Bun: [BUN, "-e"], Deno: [DENO, "eval"] };

async function script(me, source, { runtime = "Bun", env } = {}) {
  const head = `import { Bus, busCall } from "${ROOT}/lib/desktop/dbus/bus.ts";`;
  const code = `${head} try { ${source} } catch (error) { console.log(error.message); }`;
  const { stdout, stderr } = await me.launch([...RUNTIMES[runtime], code], { env, cwd: ROOT, input: "" }).done;
  return (stdout + stderr).trim().split("\n");
}

test.each(Object.keys(RUNTIMES))("calls, errors, time limits and signals on %s", async (runtime) => {
  const me = user();
  await sessionBus(me);
  const source = `const [bus, deaf] = [new Bus("session"), new Bus("session")];
    try {
      await bus.call(busCall("AddMatch", "s", "member='NameOwnerChanged',arg0='a.deaf'"));
      await deaf.call(busCall("RequestName", "su", "a.deaf", 0));
      const to = (destination) => ({ destination, path: "/", interface: "a.b", member: "C" });
      const results = await bus.callAll([to("a.deaf"), busCall("NameHasOwner", "s", "a.deaf"), to("a.absent")], 1000);
      console.log(results.map((each) => each.errorName ?? each).join());
      const changed = new Promise((resolve) => bus.listen((each) => each.member === "NameOwnerChanged" && resolve(each)));
      console.log((await changed).body[0]);
      await bus.call(to("a.deaf"), 20);
    } finally {
      bus.close();
      deaf.close();
    }`;
  expect(await script(me, source, { runtime })).toEqual([
    "org.freedesktop.DBus.Error.NoReply,true,org.freedesktop.DBus.Error.ServiceUnknown",
    "a.deaf",
    "a.deaf does not answer (org.freedesktop.DBus.Error.NoReply)",
  ]);
});

const ASK = `const bus = new Bus("session");
  console.log(String(await bus.call(busCall("NameHasOwner", "s", "a.b"))));
  bus.close();`;
const at = (address) => ({ env: { DBUS_SESSION_BUS_ADDRESS: address } });

test("the bus is found by default, in a list, and in the abstract namespace", async () => {
  const me = user();
  await sessionBus(me, `<listen>unix:abstract=${me.home}</listen>`);
  expect(await script(me, ASK, at(""))).toEqual(["false"]);
  expect(await script(me, ASK, at(`unix:path=${me.home}/none;unix:abstract=${me.home},guid=1`))).toEqual(["false"]);
  expect(await script(me, ASK, at(`unix:path=${me.home}/none`))).toEqual([
    "cannot reach the session bus: no such file or directory",
  ]);
  expect(await script(me, ASK, at("disabled:"))).toEqual([
    'DBUS_SESSION_BUS_ADDRESS names no Unix socket: "disabled:"',
  ]);
});

test.each([
  ["DATA\r\nREJECTED EXTERNAL\r\n", "the session bus refused the connection"],
  ["x".repeat(9000), "the session bus refused the connection"],
  [`DATA\r\nOK 1\r\n${"x".repeat(16)}`, "the session bus sent a malformed message"],
  ["DATA\r\nOK 1\r\nl\x02\0\x01", "lost the connection to the session bus"],
])("a bus that talks nonsense gives one line: %#", async (answer, message) => {
  const me = user();
  const server = createServer((socket) => socket.once("data", () => socket.end(answer)).on("error", () => undefined));
  await new Promise((resolve) => server.listen(`${me.home}/run/bus`, resolve));
  defer(() => server.close());
  expect(await script(me, ASK)).toEqual([message]);
});

test("a message past a limit is marked, and the next one is read", () => {
  const signal = (signature, ...body) => marshall({ type: SIGNAL, serial: 1, member: "C", signature, body });
  const endless = signal("aiy", [1, 2], 0);
  endless.write("a()", endless.indexOf("aiy"));
  const bytes = Buffer.concat([signal("ay", Buffer.alloc(MAX_MESSAGE_BYTES)), endless, signal("s", "fine")]);
  expect(new MessageSplitter("bus").push(bytes).map(({ fault, body }) => fault ?? body[0])).toEqual([
    "it is larger than the limit of 36 MiB",
    `it holds more than ${MAX_VALUES} values`,
    "fine",
  ]);
});

test.each(["dbus-codec", "citty"])("the executable's copy of %s loads no module of the runtime", (name) => {
  const slim = readFileSync(`${ROOT}/dist/slim/${name}.js`, "utf8");
  expect(slim).not.toMatch(/require\w*\("|^import /m);
  expect(slim).toContain("stand-ins/util.ts");
});
