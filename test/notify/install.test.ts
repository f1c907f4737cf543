// Starting the notifier with the session, and an install that fails.
import { expect, test } from "bun:test";
import { chmodSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { must, OSD, run, UNPRIVILEGED } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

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
  const units = ["osd-notifier.service", "osd-watch@volume.service"];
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
