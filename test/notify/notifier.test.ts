// `osd serve` and `osd send`.
import { expect, test } from "bun:test";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { connect, createServer } from "node:net";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { STAYING } from "../support/notifications.ts";
import { BLUE, GREEN } from "../support/probe-style.ts";
import { asleep, defer, must, procFile, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const rule = (keywords, more) => `[[rules]]\nkeywords = "${keywords}"\nsize = 30\n${more}\n`;

async function notifier({ config = "", args = [], open = xvfb } = {}) {
  const screen = await open();
  const me = user(screen.env);
  me.file(".config/osd/config.toml", STAYING + config);
  const socket = `${me.home}/socket`;
  const serve = async () => {
    const server = me.start(["serve", "--socket", socket, ...args]);
    await until(
      async () => (await me.run(["send", "--socket", socket])).status === 0,
      () => `a server: ${server.stderr}`,
    );
    return server;
  };
  const send = async (words, input) =>
    expectSuccess(await me.run(["send", "--socket", socket, ...words], { input: input ?? "" }));
  const stacked = (count) => screen.until((picture) => picture.bands().length === count, `${count} messages`);
  return { screen, me, socket, serve, send, stacked };
}

function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, "127.0.0.1", () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

function client(options) {
  return new Promise((resolve) => {
    const socket = connect(options, () => resolve(socket)).on("error", () => undefined);
    defer(() => socket.destroy());
  });
}

test.each([
  ["X11", xvfb],
  ["Wayland", sway],
])("on %s, senders that race start one private server, and their messages stack", async (_, open) => {
  const { me, stacked } = await notifier({ open });
  for (const sent of await Promise.all(["one", "two", "three"].map((text) => me.run(["send", text]))))
    expectSuccess(sent);
  await stacked(3);
  const [server, ...others] = me.processes(/ (serve|daemon)/);
  expect(others).toEqual([]);
  expect(statSync(`${me.env.XDG_RUNTIME_DIR}/osd`).mode & 0o077).toBe(0);
  const sockets = readdirSync(`/proc/${server.pid}/fd`)
    .map((fd) => statSync(`/proc/${server.pid}/fd/${fd}`))
    .filter((each) => each.isSocket());
  const tcp = procFile(server.pid, "net/tcp") + procFile(server.pid, "net/tcp6");
  expect(sockets.filter(({ ino }) => tcp.includes(` ${ino} `))).toEqual([]);
});

test("an id replaces in place with no blink, a value adds a bar, and closing moves the rest up", async () => {
  const { screen, serve, send, stacked } = await notifier({ config: '[notice.color]\nnormal.fg = "#00ff00"\n' });
  await serve();
  await send(["--id", "copy", "--value", "20", "Copying"]);
  await send(["Later"]);
  const before = await stacked(2);
  const sending = send(["--id", "copy", "--value", "80", "Copying"]);
  await screen.until((picture) => {
    expect(picture.bands()).toEqual(before.bands());
    return picture.count(GREEN) > before.count(GREEN) * 3.5;
  });
  await sending;
  await send(["--id", "copy", "--close"]);
  await screen.until((picture) => picture.bands().length === 1 && picture.bounds().y === before.bounds().y);
});

test("rules choose the look, keep markup off unless they ask, and reload", async () => {
  const rules = rule("mail", 'color = "#00ff00"\nposition = "bottom left"') + rule("rich", "markup = true");
  const { screen, me, socket, serve, send, stacked } = await notifier({ config: rules });
  await serve();
  const blue = '<span color="#0000ff">HH</span>';
  const input = `nothing matches\nnor this\nNew MAIL ${blue} $(touch ran)\n`;
  const { status, stderr } = await me.run(["send", "--socket", socket], { input });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^osd send: not shown: it matches no rule.*\n$/)]);
  const history = JSON.parse((await me.run(["notices", "history", "--json", "--socket", socket])).stdout);
  expect(history.map(({ summary, reason }) => `${summary}: ${reason}`)).toEqual([
    "nor this: unmatched",
    "nothing matches: unmatched",
  ]);
  const first = await stacked(1);
  expect([first.bounds().x, first.count(GREEN) > 0, first.count(BLUE)]).toEqual([20, true, 0]);
  await send([`rich ${blue}`]);
  await screen.until((picture) => picture.count(BLUE));
  me.file(".config/osd/config.toml", STAYING + rule("nothing", 'color = "#ff0000"'));
  await until(async () => {
    await me.run(["send", "--socket", socket, "--id", "again", "nothing"]);
    return (await screen.shot()).count(0xff0000);
  });
  expect(readdirSync(me.home)).not.toContain("ran");
});

test("a Ghosd file shows text and an image together, from the far edges", async () => {
  const { screen, me, serve, send } = await notifier({ args: ["-c", "osdServer.config"] });
  await must(["convert", "-size", "40x30", "xc:#0000ff", `${me.home}/a picture.png`]);
  me.file(
    "osdServer.config",
    `# rules\r\ntext _#_ SYS _#_ -150 -100 0.0 1.0 0.0 30 100 60000\r\nimage _#_ SYS _#_ ${me.home}/a picture.png -x -510 -y 20\r\n`,
  );
  await serve();
  await send(["sys: disk full"]);
  const picture = await screen.until((shot) => shot.count(GREEN) && shot.count(BLUE));
  expect(picture.bounds(BLUE)).toEqual({ x: 1280 - 510 - 40, y: 20, width: 40, height: 30 });
  const text = picture.bounds(GREEN);
  expect(Math.abs(text.x + text.width - (1280 - 150))).toBeLessThan(15);
  expect(Math.abs(text.y + text.height - (720 - 100))).toBeLessThan(15);
});

test.each([
  ["rules.toml", "rules = []"],
  ["osdServer.config", "# text _#_ disk _#_ -80 -80 1.0 0.6 0.0 24 200 4000\n"],
  ["rules.toml", '[[rules]]\napp = "mail"\ntimeout = 1\n[[rules]]\nkeywords = "spam"\ndrop = true'],
])("%s with no rule that gives messages a look shows every one: %#", async (name, content) => {
  const { me, serve, send, stacked } = await notifier({ args: ["-c", name] });
  me.file(name, content);
  await serve();
  await send(["anything"]);
  await stacked(1);
});

test("under a flood the newest shows with a count of the rest, in bounded memory", async () => {
  const config = rule("last", 'color = "#00ff00"') + rule("", "");
  const { screen, me, socket, serve, send, stacked } = await notifier({ config: config.replaceAll("size = 30\n", "") });
  const server = await serve();
  await send([], `${Array.from({ length: 20_000 }, (_, n) => `message ${n}\n`).join("")}the last █\n`);
  await screen.until((picture) => picture.count(GREEN));
  await stacked(7);
  expect(Number(/VmHWM:\s+(\d+)/.exec(procFile(server.pid, "status"))[1])).toBeLessThan(150 * 1024);
  const status = JSON.parse((await me.run(["notices", "status", "--json", "--socket", socket])).stdout);
  expect(status).toMatchObject({ shown: 6, waiting: 100, history: 200 });
});

test("silent, slow and endless clients hold up no one", async () => {
  const { socket, serve, send, stacked } = await notifier();
  const server = await serve();
  for (let count = 0; count < 300; count++) await client({ path: socket });
  (await client({ path: socket })).write("half a li");
  await send(["through"]);
  await stacked(1);
  (await client({ path: socket })).write("x".repeat(2 ** 22));
  await stacked(2);
  await until(() => /longer than 2000/.test(server.stderr));
});

test("a stale socket is replaced, and a live one or another file is not", async () => {
  const { me, socket, serve, send, stacked } = await notifier();
  await (await serve()).stop();
  await serve();
  expectOneLine(await me.run(["serve", "--socket", socket]), /already listening/);
  expectOneLine(await me.run(["serve", "--socket", me.file("notes", "mine")]), /left alone/);
  expect(readFileSync(`${me.home}/notes`, "utf8")).toBe("mine");
  await send(["still here"]);
  await stacked(1);
});

test("TCP takes plain lines on loopback", async () => {
  const port = await freePort();
  const { me, serve, stacked } = await notifier({ args: ["--listen", `${port}`] });
  await serve();
  expect(readFileSync("/proc/net/tcp", "utf8")).toContain(
    `0100007F:${port.toString(16).toUpperCase().padStart(4, "0")} 00000000:0000 0A`,
  );
  (await client({ port, host: "127.0.0.1" })).end("no newline");
  expectSuccess(await me.run(["send", "--to", `127.0.0.1:${port}`, "ours"]));
  await stacked(2);
});

test("any other address needs a token, and a token keeps strangers out", async () => {
  const port = await freePort();
  const { me, serve, stacked } = await notifier({ args: ["--listen", `${port}`, "--token-file", "token"] });
  expectOneLine(await me.run(["serve", "--listen", `0.0.0.0:${port}`]), /needs a token/);
  me.file("token", "secret\n");
  const server = await serve();
  for (const words of [[], ["--token", "guess"]])
    expectOneLine(await me.run(["send", "--to", `${port}`, ...words, "stranger"]), /token is wrong or missing/);
  expectSuccess(await me.run(["send", "--to", `${port}`, "friend"], { env: { OSD_TOKEN: "secret" } }));
  await asleep(server.pid);
  await stacked(1);
});
