import { expect, test } from "bun:test";
import { writeFileSync } from "node:fs";
import { expectOneLine } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { GREEN, probeBar, probeStyle, showsValue } from "../support/probe-style.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway, weston } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

test.each([1, 1.5, 2])("text and shapes are pixel for pixel at scale %p", async (scale) => {
  const screen = await sway({ size: "1200x720", scale });
  const me = user(screen.env);
  const cases = [
    [["cat", "-d0", "-i", "3", "-o", "5"], "Sharp text\n"],
    [["bar", "-t0"], "64\n"],
  ];
  for (const [words, input] of cases) {
    await me.run([...words, "--png", "expected.png", "--screen", "1200x720", "--scale", String(scale)], { input });
    const expected = await Picture.load(`${me.home}/expected.png`);
    const program = me.start(words, { input });
    const shown = await screen.restingPicture(program);
    expect(shown.crop(shown.bounds()).differences(expected.crop(expected.bounds()), 2)).toBe(0);
    expect(
      Math.abs(shown.bounds().x - expected.bounds().x) + Math.abs(shown.bounds().y - expected.bounds().y),
    ).toBeLessThanOrEqual(2);
    await program.stop();
    await screen.cleared();
  }
});

test("xob and osd_cat stand where they do on X11", async () => {
  const places = [];
  for (const screen of [await xvfb(), await sway()]) {
    const me = user(screen.env);
    const programs = [
      me.start(["xob", "-t0"], { input: "35\n" }),
      me.start(["osd_cat", "-d0", "-p", "bottom", "-l1", "-A", "center", "-o", "40"], { input: "Hello, world\n" }),
    ];
    await screen.until((picture) => picture.bands().length === 2);
    for (const program of programs) await asleep(program.pid);
    places.push((await screen.shot()).bands());
  }
  const [[x11Bar, x11Text], [waylandBar, waylandText]] = places;
  expect(waylandBar).toEqual(x11Bar);
  for (const side of ["x", "y", "width", "height"])
    expect(Math.abs(waylandText[side] - x11Text[side])).toBeLessThanOrEqual(8);
});

test("each appearance is one surface, on the output that has the focus", async () => {
  const screen = await sway({ debug: true });
  await screen.split();
  const me = user(screen.env);
  const bar = me.start([
    "bar",
    "-q",
    "-c",
    me.file("probe.cfg", probeStyle("timeout = 0;") + probeStyle("timeout = 1;", "brief")),
  ]);
  for (const [output, x] of [
    ["HEADLESS-2", 760],
    ["HEADLESS-1", 120],
  ]) {
    await screen.command(`focus output ${output}`);
    for (let value = 1; value <= 50; value++) {
      const commits = screen.server.stderr.split(".attach(").length;
      bar.write(`${value}\n`);
      await until(() => screen.server.stderr.split(".attach(").length > commits);
    }
    expect((await showsValue(screen, 50)).bounds(GREEN).x).toBe(x);
    bar.write("50 brief\n");
    await screen.cleared();
  }
  expect(screen.layerSurfaces()).toEqual(["osd", "osd"]);
});

test("outputs may go, down to none, and come back, and change scale", async () => {
  const outer = await sway();
  const screen = await sway({ inside: outer });
  const me = user(screen.env);
  const bar = probeBar(me);
  await showsValue(screen, 50);
  await outer.command("kill");
  await until(async () => (await me.run(["monitors"])).stdout === "");
  bar.write("70\n");
  await asleep(bar.pid);
  await screen.command("create_output");
  await showsValue(screen, 70);
  await screen.command("output * scale 2");
  await showsValue(screen, 70 * 4);
  expect(bar.stderr).toBe("");
});

test("it asks for the overlay layer, no keyboard and an empty input region", async () => {
  const screen = await sway({ debug: true });
  probeBar(user(screen.env));
  await showsValue(screen, 50);
  const log = () =>
    screen.server.stderr.slice(
      screen.server.stderr.lastIndexOf("create_region", screen.server.stderr.indexOf('3, "osd")')),
    );
  await until(() => /\.attach\(/.test(log()));
  expect(log()).toMatch(/^create_region\(new id wl_region@(\d+)\)\n.*set_input_region\(wl_region@\1\)/);
  expect(log().slice(0, log().indexOf(".attach("))).toContain("ack_configure");
  expect(log()).not.toContain("set_keyboard_interactivity(1");
});

test("without layer shell it falls back to X11, or says what is missing", async () => {
  const compositor = await weston();
  expectOneLine(await user(compositor.env).run(["bar"]), /lacks the layer shell protocol.*DISPLAY is not set/);
  const screen = await xvfb();
  const me = user({ ...compositor.env, ...screen.env });
  expectOneLine(await me.run(["bar", "--backend", "wayland"]), /layer shell/);
  probeBar(me);
  await showsValue(screen, 50);
});

test("Wayland comes first, unless --backend says otherwise", async () => {
  const [wayland, x11] = [await sway(), await xvfb()];
  const me = user({ ...wayland.env, ...x11.env });
  probeBar(me);
  await showsValue(wayland, 50);
  expect((await x11.shot()).bounds()).toBeUndefined();
  probeBar(me, "--backend", "x11");
  await showsValue(x11, 50);
});

test("wob takes later releases' keys, styles, old colour lines and old options", async () => {
  const screen = await sway();
  await screen.split();
  const me = user(screen.env);
  const general =
    "timeout = 0\noutput_mode = whitelist\nborder_offset = 0\nborder_size = 0\nbar_padding = 0\nbar_color = 00ff00\nwibble = 1\n";
  const sections =
    "[output.second]\nmatch = LESS-2\norientation = vertical\nwidth = 20\nheight = 200\nanchor = top right\nmargin = 10 30 0 0\n[style.muted]\nbar_color = 0000ff\n";
  const config = me.file(".config/wob/wob.ini", general + sections);
  const bar = me.start(["wob", "--background-color", "#FF111111"]);
  bar.write("25\n");
  const picture = await screen.until((each) => each.bounds(GREEN));
  expect([picture.bounds(), picture.bounds(GREEN)]).toEqual([
    { x: 1230, y: 10, width: 20, height: 200 },
    { x: 1230, y: 160, width: 20, height: 50 },
  ]);
  expect(picture.at(1240, 20)).toBe(0x111111);
  bar.write("nonsense\n50 muted\n");
  await screen.until((each) => each.count(0x0000ff) === 2000);
  bar.write("75 #FF222222 #FF000000 #FFFF00FF\n");
  await screen.until((each) => each.count(0xff00ff) === 3000 && each.count(0x222222) === 1000);
  writeFileSync(config, general + sections.replace("width = 20", "width = 40"));
  await screen.until((each) => each.count(0xff00ff) === 6000);
  expect(bar.stderr).toMatch(/wob.ini:7: unknown key "wibble".*standard input:2: no value/s);
});
