// How an overlay behaves, from one table on both displays.
import { describe, expect, test } from "bun:test";
import { renameSync, rmSync, writeFileSync } from "node:fs";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture, WALLPAPER } from "../support/picture.ts";
import { BLUE, GREEN, probeStyle, showsValue } from "../support/probe-style.ts";
import { asleep, descriptorCount, residentKiB, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const DISPLAYS = [
  ["X11", xvfb, ["LEFT", "RIGHT"]],
  ["Wayland", sway, ["HEADLESS-1", "HEADLESS-2"]],
];

describe.each(DISPLAYS)("%s", (_, open, [leftName, rightName]) => {
  async function setUp(extra) {
    const screen = await open();
    const me = user(screen.env);
    return { screen, me, config: me.file(".config/osd/config.cfg", probeStyle(extra)) };
  }

  /** The picture of a command that stays, which is then ended. */
  async function pictureOf(screen, program) {
    const picture = await screen.restingPicture(program);
    await program.stop();
    await screen.cleared();
    return picture;
  }

  test("65 fills 65 %, ! takes the other colour, and the newest of one write shows", async () => {
    const { screen, me } = await setUp();
    const bar = me.start(["bar", "-t", "0"]);
    bar.write("65\n");
    expect((await showsValue(screen, 65)).bounds(GREEN)).toEqual({ x: 440, y: 350, width: 260, height: 20 });
    bar.write("!\n");
    await showsValue(screen, 65, BLUE);
    bar.write("10\n20\n30\n");
    await showsValue(screen, 30);
    bar.write("quit\n");
    expect(await bar.done).toMatchObject({ status: 0, stderr: "" });
    expect(bar.stdout.match(/\d+(?=\/)/g)).toEqual(["65", "65", "10", "20", "30"]);
  });

  /** A value in the style `stays` cannot be missed, however slow the screenshots are. Any other goes after `timeout`. */
  async function timedBar(timeout) {
    const { screen, me, config } = await setUp();
    writeFileSync(config, probeStyle(`timeout = ${timeout};`) + probeStyle("timeout = 0;", "stays"));
    return { screen, bar: me.start(["bar"]) };
  }

  test("the last value stays for its timeout, and then it exits", async () => {
    const { screen, bar } = await timedBar(1500);
    bar.write("50 stays\n");
    await showsValue(screen, 50);
    const started = performance.now();
    bar.end("50\n");
    await screen.cleared();
    expect(performance.now() - started).toBeGreaterThan(1500);
    expectSuccess(await bar.done);
  });

  test("it hides, sleeps, and shows again", async () => {
    const { screen, bar } = await timedBar(100);
    for (const value of [40, 80]) {
      bar.write(`${value} stays\n`);
      await showsValue(screen, value);
      bar.write(`${value}\n`);
      await screen.cleared();
      await asleep(bar.pid);
    }
  });

  test("junk, binary bytes and huge numbers neither end the bar nor wrap around", async () => {
    const { screen, me } = await setUp('overflow = "hidden";');
    const bar = me.start(["bar", "-t", "0"]);
    bar.write(
      Buffer.concat([Buffer.from("hello\n"), Buffer.from([0, 255, 254, 128, 10]), Buffer.from("4294967339\n")]),
    );
    await screen.until((picture) => picture.count(0xff0000) === 400 * 20);
    bar.write("25 nosuchstyle\n26 nosuchstyle\n");
    await showsValue(screen, 26);
    await until(() => bar.stderr.includes("nosuchstyle"));
    expect(bar.stderr).toContain('standard input:1: no value in "hello"');
    expect(bar.stderr.match(/nosuchstyle/g)).toHaveLength(1);
  });

  test("text fills the rows from the top and then scrolls", async () => {
    const { screen, me } = await setUp();
    const cat = (input) => me.start(["cat", "-l", "2", "-d", "0"], { input });
    const [one, scrolled] = [await pictureOf(screen, cat("first\n")), await pictureOf(screen, cat("second\nthird\n"))];
    expect([one.bands().length, scrolled.bands().length]).toEqual([1, 2]);
    const following = cat();
    following.write("first\n");
    await screen.matches(one);
    following.write("second\nthi");
    await screen.until((picture) => picture.bands().length === 2);
    following.write("rd\n");
    await screen.matches(scrolled);
  });

  test("a saved config takes over, a broken, half-written or deleted one does not", async () => {
    const { screen, me, config } = await setUp();
    const bar = me.start(["bar", "-t", "0"]);
    bar.write("50\n");
    await showsValue(screen, 50);
    renameSync(me.file(".config/osd/.new", probeStyle().replace("#00ff00", "#0000ff")), config);
    await showsValue(screen, 50, BLUE);
    const faults = [
      [() => writeFileSync(config, probeStyle().slice(0, 90)), /config.cfg:2: syntax error/],
      [() => writeFileSync(config, probeStyle('ticks = "many";')), /config.cfg:5: ticks must be/],
      [() => rmSync(config), /config.cfg is gone/],
    ];
    for (const [index, [damage, message]] of faults.entries()) {
      damage();
      await until(
        () => message.test(bar.stderr),
        () => bar.stderr,
      );
      bar.write(`${index + 10}\n`);
      await showsValue(screen, index + 10, BLUE);
    }
    writeFileSync(config, probeStyle());
    await showsValue(screen, 12);
  });

  test("a config that is first made while it runs takes over", async () => {
    const screen = await open();
    const me = user(screen.env);
    me.start(["bar", "-t0"], { input: "50\n" });
    await screen.shown();
    me.file(".config/osd/config.cfg", probeStyle());
    await showsValue(screen, 50);
  });

  test("monitors are listed, and chosen by name, by number or all together", async () => {
    const { screen, me } = await setUp();
    await screen.split();
    const listed = (await me.run(["monitors"])).stdout;
    expect(listed).toMatch(new RegExp(`${leftName} +640x720\\+0\\+0`));
    const rightNumber = new RegExp(`(\\d) +${rightName} +640x720\\+640\\+0`).exec(listed)[1];
    const on = async (...args) =>
      (await pictureOf(screen, me.start(["bar", "-t0", ...args], { input: "100\n" }))).bounds();
    expect(await on("--monitor", leftName)).toMatchObject({ x: 120, width: 400 });
    expect(await on("--monitor", rightNumber)).toMatchObject({ x: 760, width: 400 });
    expect(await on("--monitor", "all")).toMatchObject({ x: 120, width: 1040 });
    me.file(".config/osd/config.cfg", `monitor = "${rightName}";\n${probeStyle()}`);
    expect(await on()).toMatchObject({ x: 760 });
    expect((await pictureOf(screen, me.start(["show", "-t0", "here"]))).bounds().x).toBeGreaterThan(640);
    expectOneLine(await me.run(["bar", "--monitor", "HDMI-9"]), new RegExp(`no monitor "HDMI-9".*${leftName}`));
  });

  /** Watches an animation too slow to be missed until `measure` has given five different numbers, and returns those. */
  async function stepsOf(screen, measure) {
    const steps = [];
    await screen.until(
      (picture) => {
        const step = measure(picture);
        if (step !== undefined && step !== steps.at(-1)) steps.push(step);
        return steps.length === 5;
      },
      () => `five steps, after ${steps}`,
    );
    return steps;
  }

  const ascending = (numbers) => numbers.toSorted((a, b) => a - b);

  test("the card is whole in every frame while it glides, and then it sleeps", async () => {
    const screen = await open();
    const me = user(screen.env);
    const card = (name, glide) => `[${name}]\ninherit = "card"\nglide = ${glide}\ncolor.normal.fg = "#00ff00"\n`;
    const bar = me.start(["bar", "-t0", "-c", me.file("glide.toml", card("default", 300) + card("slow", 40_000))]);
    bar.write("5\n");
    const first = await screen.restingPicture(bar);
    const widthIn = (picture) => {
      expect(picture.bounds()).toEqual(first.bounds());
      return picture.bounds(GREEN).width;
    };
    bar.write("90 slow\n");
    const widths = await stepsOf(screen, widthIn);
    expect(widths).toEqual(ascending(widths));
    bar.write("100\n");
    await screen.until((picture) => widthIn(picture) >= 198);
    await asleep(bar.pid);
  });

  test("with a compositor it is translucent, and fades in and out", async () => {
    const screen = await open();
    await screen.composite?.();
    const me = user(screen.env);
    const show = (fadeIn, timeout, fadeOut) =>
      me.start([
        "show",
        `--fade-in=${fadeIn}`,
        `-t${timeout}`,
        `--fade-out=${fadeOut}`,
        ..."--background #ffffff80 --padding 60 x".split(" "),
      ]);
    const redIn = (picture) => (picture.at(600, 360) === WALLPAPER ? undefined : picture.at(600, 360) >> 16);
    expect(Math.abs(redIn(await pictureOf(screen, show(200, 0, 0))) - 0x90)).toBeLessThanOrEqual(1);
    for (const [timing, order] of [
      [[25_000, 0, 0], ascending],
      [[0, 1, 25_000], (numbers) => ascending(numbers).reverse()],
    ]) {
      const fading = show(...timing);
      const reds = await stepsOf(screen, redIn);
      expect(reds).toEqual(order(reds));
      await fading.stop();
      await screen.cleared();
    }
    expectSuccess(await show(100, 1, 100).done);
  });

  test("100,000 values leak no descriptor, and memory stays flat", async () => {
    const { screen, me } = await setUp();
    const bar = me.start(["bar", "-q", "-t", "0"]);
    const round = async (last) => {
      for (let part = 0; part < 500; part++) {
        bar.write("1\n2\n3\n4\n".repeat(50).slice(0, 400 - (part % 4) * 2));
        await Bun.sleep(1);
      }
      bar.write(`${last}\n`);
      await showsValue(screen, last);
      return [descriptorCount(bar.pid), residentKiB(bar.pid)];
    };
    const [[descriptors, memory], after] = [await round(70), await round(90)];
    expect(after[0]).toBeLessThanOrEqual(descriptors + 1);
    expect(after[1]).toBeLessThan(memory + 5000);
  });

  test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s clears the screen without a word", async (name) => {
    const { screen, me } = await setUp();
    const bar = me.start(["bar", "-t0"], { input: "50\n" });
    await showsValue(screen, 50);
    bar.kill(name);
    expect(await bar.done).toMatchObject({ status: name, stderr: "" });
    await screen.cleared();
  });

  test.each([
    ["in mid-draw", "while :; do echo 10; echo 90; sleep 0.001; done"],
    ["while it is idle", "echo 10"],
  ])("the server being killed %s ends it with one line", async (_, producer) => {
    const { screen, me } = await setUp();
    const bar = me.launch(["bash", "-c", `exec "$HOME/links/xob" -q -t0 < <(exec 2>&-; ${producer})`]);
    await screen.shown();
    screen.server.kill("SIGTERM");
    expectOneLine(await bar.done, /lost the connection/);
  });

  test.each([
    [["cat", "-d0"], "Hello, 世界\nשלום 🔔\n"],
    [["cat", "-d0", "-f", "fixed", "-O1", "-b", "slider", "-T", "core"], ""],
    [["bar", "-t0"], "42 battery -- Battery\n"],
    [["wob", "-t0"], "42\n"],
    [["show", "-t0", "--icon", "info", "--markup", "<b>bold</b> words"], ""],
  ])("Deno draws the same pixels for %j", async (words, input) => {
    const screen = await open();
    const me = user(screen.env);
    const expected = await pictureOf(screen, me.start(words, { input }));
    const onDeno = me.deno(words, { input });
    await screen.matches(expected);
    expect(onDeno.stderr).toBe("");
  });

  test.each([
    ["brt", ["brt", "half"]],
    ["send", ["send", "--value", "30", "Copying"]],
  ])("%s on Deno starts its own helper, which draws the same pixels", async (_, words) => {
    const screen = await open();
    const config =
      '[[commands]]\nname = "half"\ncommand = "echo"\nargs = ["50%"]\n[default]\ninherit = "card"\ntimeout = 0\n[notice]\ninherit = "notice"\ntimeout = 0';
    const [first, second] = [user(screen.env), user(screen.env)];
    for (const me of [first, second]) me.file(".config/osd/config.toml", config);
    expectSuccess(await first.run(words));
    const [helper] = first.processes();
    const expected = await screen.restingPicture(helper);
    process.kill(helper.pid);
    await screen.cleared();
    expectSuccess(await second.deno(words, { input: "" }).done);
    await screen.matches(expected);
  });

  test("a PNG file holds the picture that the server shows", async () => {
    const screen = await open();
    await screen.composite?.();
    const me = user(screen.env);
    expectSuccess(await me.run(["bar", "--png", "bar.png", "--screen", "1280x720"], { input: "10\n77\n" }));
    const expected = await Picture.load(`${me.home}/bar.png`);
    expect(expected.at(0, 0)).toBe(WALLPAPER);
    me.start(["bar", "-t0"], { input: "77\n" });
    await screen.matches(expected, 2);
  });
});
