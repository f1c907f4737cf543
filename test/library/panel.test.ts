// A panel that a program draws itself, on each runtime.
import { describe, expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { BUN, DENO, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";

const FILE = `height: 24
monitors: [{ name: DP-1, fallback_names: [eDP-1] }]
defaults: { foreground: "#00ff0080", fonts: [{ name: Serif, size: 12 }] }
left: [{ text: "<b>Hi</b>", markup: true, background: red, padding: 3 }]
center: [{ name: mail, command: [cat, count], on_click: [sh, -c, "echo 3 > count"] }]
right: [{ name: brightness }, { command: [sh, -c, "echo up; exec sleep 600"] }]
`;

describe.each([
  ["Bun", [BUN]],
  ["Deno", [DENO, "run", "--allow-ffi", "--allow-env", "--allow-write", "--node-modules-dir=manual"]],
])("%s", (_, runtime) => {
  async function output(me, source) {
    const imports = `import { writeFileSync } from "node:fs"; import { loadPanel } from "${ROOT}/lib/index.ts";`;
    const print = "const print = (value) => console.log(JSON.stringify(value));";
    const result = await me.launch([...runtime, me.file("program.ts", `${imports}\n${print}\n${source}`)]).done;
    expectSuccess(result);
    return result.stdout.trim().split("\n").map(JSON.parse);
  }

  test("it gives the file's settings and texts, follows changes, takes clicks, and ends when closed", async () => {
    const me = user();
    const level = device(me, "backlight/panel", 50, 100);
    me.file("bar.yml", FILE);
    me.file("count", "1");
    const [first, ...later] = await output(
      me,
      `const panel = await loadPanel("bar.yml");
      const next = async (side) => print([await panel.changed(), panel.state[side][0].text]);
      const first = panel.state;
      writeFileSync("count", "2");
      panel.refresh("mail");
      await next("center");
      panel.state.center[0].cells[0].click();
      await next("center");
      panel.state.right[0].cells[0].click("up");
      await next("right");
      writeFileSync("bar.yml", "left: [{ text: saved }]");
      for await (const { left } of panel) if (left[0].text === "saved") panel.close();
      await next("left");
      print(first);`,
    ).then((lines) => [lines.at(-1), ...lines.slice(0, -1)]);
    expect(first).toMatchObject({
      ...{ height: 24, position: "bottom", monitors: [["DP-1", "eDP-1"]], background: { color: "#1c1c20e0" } },
      left: [
        {
          ...{ name: "text", padding: 3, background: { color: "#ff0000ff" }, fonts: [{ name: "Serif", size: 12 }] },
          cells: [{ text: "<b>Hi</b>", markup: true, foreground: "#00ff0080" }],
        },
      ],
      center: [{ name: "mail", text: "1" }],
      right: [{ text: "50%", cells: [{ icon: "brightness", level: 0.5 }] }, { text: "up" }],
    });
    expect(later).toEqual([
      [true, "2"],
      [true, "3"],
      [true, "55%"],
      [false, "saved"],
    ]);
    expect([level(), me.processes()]).toEqual([55, []]);
  });

  test("a bad file or argument rejects, and a slip is a warning", async () => {
    const me = user();
    me.file("bad.yml", "left: []\nheight: tall");
    me.file("slip.yml", "left: [{ name: clok }]");
    const lines = await output(
      me,
      `for (const given of [["bad.yml"], ["gone.yml"], [7], ["slip.yml", { onWarning: 1 }]])
        await loadPanel(...given).catch((error) => print([error.code, error.reason ? error.line : null]));
      await using panel = await loadPanel("slip.yml", { onWarning: print });`,
    );
    expect(lines).toEqual([
      ["config", 2],
      ["file", null],
      ["argument", null],
      ["argument", null],
      expect.stringMatching(/"clock"/),
    ]);
  });
});
