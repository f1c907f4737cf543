// Starting the notifier with the session, and an install that fails.
import { expect, test } from "bun:test";
import { chmodSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { notificationDesktop, STAYING } from "../support/notifications.ts";
import { must, OSD, run, UNPRIVILEGED, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, released } from "../upgrade/released.ts";

const listing = async (folder, ...tests) =>
  (await must(["find", folder, ...tests, "-printf", "%P %y %i\n"])).split("\n").sort().join("\n").trim();

test("service files are written only when asked, start the notifier, and are removed", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const name = "my 100% prefix";
  const prefix = `${me.home}/${name}`;
  expectSuccess(await me.run(["install", "--prefix", name]));
  expect(await listing(prefix, "-name", "*.service")).toBe("");
  expectSuccess(await me.run(["install", "--prefix", name, "--dbus", "--systemd"]));
  const units = ["osd.service", "osd-notifier.service", "osd-watch.service"];
  const env = { SYSTEMD_UNIT_PATH: `${prefix}/share/systemd/user:` };
  const verified = await me.launch(["systemd-analyze", "--user", "verify", ...units], { env }).done;
  expect([verified.status, verified.stderr]).toEqual([0, ""]);
  await sessionBus(me, `<servicedir>${prefix}/share/dbus-1/services</servicedir>`);
  expectSuccess(await me.shell("notify-send -t 0 Activated"));
  await screen.shown();
  expectSuccess(await me.run(["uninstall", "--prefix", name]));
  expect(await listing(prefix, "!", "-type", "d")).toBe("");
});

test("an install that cannot finish changes nothing", async () => {
  const me = user();
  const prefix = `${me.home}/p`;
  const refused = async (installing, reason) => {
    const before = await listing(prefix);
    expectOneLine(await installing(), reason);
    expect(await listing(prefix)).toBe(before);
  };
  const install = (...more) => me.run(["install", "--prefix", prefix, ...more]);
  me.file("p/share/zsh", "");
  await refused(install, /nothing was installed: .*share\/zsh is in the way/);
  rmSync(`${prefix}/share/zsh`);
  chmodSync(prefix, 0o777);
  chmodSync(`${prefix}/share`, 0o555);
  await refused(() => run([...UNPRIVILEGED, OSD, "install", "--prefix", prefix]), /permission denied/);
  chmodSync(`${prefix}/share`, 0o755);
  expectSuccess(await install());
  rmSync(`${prefix}/bin/wob`);
  mkdirSync(`${prefix}/bin/wob`);
  await refused(() => install("--force"), /bin\/wob is in the way/);
  expect(readFileSync(`${prefix}/share/osd/installed`, "utf8")).toContain("bin/osd\t");
});

test.skipIf(!HAS_HISTORY)("the notifier of 0.1 gives way to --dbus, and its bar ends with uninstall", async () => {
  const { me, screen, serve, stacked } = await notificationDesktop(await xvfb(), STAYING);
  me.env.PATH = `${me.home}/.local/bin:${me.env.PATH}`;
  device(me, "backlight/panel", 50, 100);
  expectSuccess(await me.shell(`${(await released("0.1")).osd} install && osd brt brightness_up && osd send Before`));
  expectSuccess(await me.shell(`${OSD} install && osd send After`));
  await screen.until((picture) => picture.bands().filter(({ y }) => y < 300).length === 2);
  expectOneLine(await me.shell("osd notices status"), /older osd/);
  const server = await serve();
  expect((await me.shell("osd notices status")).stdout).toBe("active, 0 shown, 0 waiting\n");
  await until(() => me.processes(/ serve/).length === 1, "the old notifier's end");
  expect([server.stderr, me.processes(/ bar/).length]).toEqual(["", 1]);
  expectSuccess(await me.run(["uninstall"]));
  await until(() => me.processes(/ (bar|serve)/).length === 1);
  expectSuccess(await me.run(["send", "The one from elsewhere is left"]));
  await stacked(1);
});

test.skipIf(!HAS_HISTORY)("the notifier of 0.1 stays while it has a client, and ends with uninstall", async () => {
  const { me, serve, stacked } = await notificationDesktop(await xvfb(), STAYING);
  expectSuccess(await me.shell(`${(await released("0.1")).osd} install`));
  const log = me.launch([`${me.home}/.local/bin/osd`, "send"]);
  log.write("Before\n");
  await stacked(1);
  const [old] = me.processes(/ serve/);
  const server = await serve();
  await until(() => server.stderr.includes(`\`kill ${old.pid}\``), "a warning");
  log.write("After\n");
  await stacked(2);
  expectSuccess(await me.run(["uninstall"]));
  await until(() => me.processes(/ serve/).length === 1);
});
