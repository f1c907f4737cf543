// The library, in programs of its own on each runtime.
import { describe, expect, test } from "bun:test";
import * as library from "../../lib/index.ts";
import { expectSuccess } from "../support/expect.ts";
import { examples } from "../support/manual.ts";
import { BLUE, GREEN } from "../support/probe-style.ts";
import { BUN, DENO, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

/** `await step()` in a program waits for a line from the test. */
const STEPS = `import { createInterface } from "node:readline";
const input = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const step = () => input.next();\n`;

describe.each([
  ["Bun", [BUN]],
  ["Deno", [DENO, "run", "--allow-ffi", "--allow-env", "--allow-write", "--node-modules-dir=manual"]],
])("%s", (_, runtime) => {
  async function program(source, open = xvfb) {
    const screen = await open();
    const me = user({ ...screen.env, NO_COLOR: "1" });
    const file = me.file("program.ts", source.replace('"osd"', `"${ROOT}/lib/index.ts"`));
    return { screen, running: me.launch([...runtime, file]) };
  }

  // The example of a control needs a sound server, and has a test of its own.
  test.each(examples("ts").filter(([, source]) => !source.includes("Control.open")))(
    "%s runs and ends by itself",
    async (_, source) => {
      const { screen, running } = await program(source);
      if (source.includes("hidden()")) await screen.shown();
      expectSuccess(await running.done);
      expect(running.stdout).toMatch(
        source.includes("console.log")
          ? /^ratio = 1.0;\nmask = 0xff;\nbig = 5L;|^(Hello \| [\d:]{8}\n){2}$|^argument color|^8080 undefined 80\n/
          : /^$/,
      );
      await screen.cleared();
    },
  );

  test.each([
    ["X11", xvfb],
    ["Wayland", sway],
  ])("two displays on %s change, scroll and hide independently", async (_, open) => {
    const { screen, running } = await program(
      `import { TextDisplay } from "osd";\n${STEPS}
      await using one = new TextDisplay({ lines: 2, color: "#00ff00" });
      await using two = new TextDisplay({ lines: 1, color: "#0000ff", position: "bottom" });
      one.setText(1, "HHH");
      two.setPercentage(0, 50);
      await step();
      one.scroll();
      await step();
      one.configure({ align: "right" });
      two.hide();
      console.log(one.onScreen, two.onScreen, one.lines, two.color.blue);
      await step();`,
      open,
    );
    const first = (await screen.until((picture) => picture.count(GREEN) && picture.count(BLUE))).bounds(GREEN);
    running.write("\n");
    await screen.until((picture) => picture.bounds(GREEN)?.y < first.y - 20 && picture.count(BLUE));
    running.write("\n");
    await screen.until((picture) => picture.bounds(GREEN)?.x > 1000 && !picture.count(BLUE));
    running.end();
    expectSuccess(await running.done);
    expect(running.stdout).toBe("true false 2 255\n");
  });

  test("a bar's length may be a per cent of the screen", async () => {
    const { screen, running } = await program(`import { TextDisplay } from "osd";\n${STEPS}
      await using text = new TextDisplay({ color: "#00ff00", align: "center", barLength: "50%" });
      text.setPercentage(0, 100);
      try { text.configure({ barLength: "150%" }); } catch (error) { console.log(error.message); }
      await step();`);
    const picture = await screen.until((each) => each.count(GREEN));
    const { x, width } = picture.bounds(GREEN);
    // Ticks are 17 pixels apart, and the bar has a whole number of them.
    expect(Math.abs(width - picture.width / 2)).toBeLessThan(24);
    expect(Math.abs(x - picture.width / 4)).toBeLessThan(12);
    running.end();
    expectSuccess(await running.done);
    expect(running.stdout).toStartWith("barLength must be a number of ticks, or a share of the screen");
  });

  test("failures are typed and thrown, a lost server too, and nothing is printed", async () => {
    const { screen, running } = await program(`import { Bar, parseLibconfig, showMessage, TextDisplay } from "osd";
      const code = async (work) => { try { await work(); } catch (error) { console.log(error.name, error.code); } };
      const text = new TextDisplay();
      await code(() => text.setText(9, "x"));
      await code(() => text.configure({ monitor: "none such" }));
      text.close();
      await code(() => text.show());
      await code(() => parseLibconfig("a = ;"));
      await code(() => showMessage("", { image: "missing.png" }));
      const bar = new Bar({ timeout: 0 });
      bar.show(5);
      await code(() => bar.hidden());
      await code(() => new Bar());`);
    await until(
      () => running.stdout.includes("file"),
      () => running.stdout + running.stderr,
    );
    await screen.shown();
    await screen.server.stop("SIGTERM");
    expectSuccess(await running.done);
    expect(running.stdout.replaceAll("OsdError ", "")).toBe(
      "argument\nargument\nclosed\nconfig\nfile\ndisplay\ndisplay\n",
    );
  });
});

test("it exports just this", () => {
  expect(Object.keys(library).sort().join(" ")).toBe(
    "Bar Config ConfigError Control OsdError TextDisplay listMonitors loadPanel parseLibconfig renderPng showMessage stringifyLibconfig",
  );
});

test("a repeated libconfig name is an error unless overrides are allowed", () => {
  expect(() => library.parseLibconfig("a = 1; a = 2;")).toThrow(library.OsdError);
  expect(library.parseLibconfig("a = 1; a = 2;", { allowOverrides: true })).toEqual({ a: 2 });
});
