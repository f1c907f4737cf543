// Status scripts, beside real i3bar and swaybar on the same stream.
import { expect, test } from "bun:test";
import { appendFileSync, chmodSync, readFileSync } from "node:fs";
import { BLUE, clickOn, drawn, GREEN, middle, RED, runComponents, startPanel } from "../support/panel.ts";
import { until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { i3 } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const FONT = "DejaVu Sans Mono 10";
const JOINED = { separator: false, separator_block_width: 0 };
const stream = (...lines) => `{"version":1,"click_events":true}\n[\n${lines.map((line) => `${line},\n`).join("")}`;

/** A status script that prints `blocks` and logs its clicks to the file that its argument names. */
function script(me, blocks) {
  const path = me.script(
    "status",
    `cat ${me.file("stream", stream(JSON.stringify(blocks)))}; exec cat >> "${me.home}/$1"`,
  );
  for (const name of ["ours", "theirs"]) chmodSync(me.file(name, ""), 0o666);
  const clicks = (name) =>
    (readFileSync(`${me.home}/${name}`, "utf8").match(/\{.*\}/g) ?? []).map((each) => JSON.parse(each));
  return { path, clicks };
}

async function besideI3bar(blocks) {
  const screen = await xvfb({ size: "800x200" });
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  const { path, clicks } = script(me, blocks);
  const bar = `position bottom\nfont pango:${FONT}\nworkspace_buttons no\ntray_output none\nstatus_command ${path} theirs`;
  await i3(screen, { config: `bar {\n${bar}\n}` });
  const { y } = (await screen.until((picture) => picture.bounds(BLUE))).bounds(BLUE);
  const height = 200 - y + 1;
  const right = [{ command: [path, "ours"], padding: 0, fonts: [FONT] }];
  startPanel(me, { height, background: "#000000", right });
  const picture = await screen.until((shot) => shot.bounds(BLUE).y === 1);
  const [ours, theirs] = [0, 200 - height].map((top) => picture.crop({ x: 0, y: top, width: 800, height }));
  return { screen, ours, theirs, clicks, height };
}

test("backgrounds, borders, widths, gaps and separators are where i3bar puts them", async () => {
  const { ours, theirs } = await besideI3bar([
    { full_text: " one ", background: "#0000ff", ...JOINED },
    { full_text: "two", background: "#00ff00", color: "#000000", min_width: 90, align: "right" },
    { full_text: "three", border: "#ff0000", min_width: "0123456789", align: "center", separator_block_width: 20 },
    { full_text: "four", border: "#ffff00", border_top: 0, border_left: 0, border_right: 0, border_bottom: 3 },
    { full_text: "<b>five</b>", markup: "pango", background: "#00ffff", separator: false },
    { full_text: "six", background: "#ff00ff", border: "#804000", border_left: 5 },
  ]);
  const shift = theirs.bounds(BLUE).x - ours.bounds(BLUE).x;
  for (const color of [BLUE, GREEN, RED, 0xffff00, 0x00ffff, 0xff00ff, 0x804000])
    expect({ ...ours.bounds(color), x: ours.bounds(color).x + shift }).toEqual(theirs.bounds(color));
  const separators = (picture, by) =>
    Array.from({ length: 800 }, (_, x) => x)
      .filter((x) => picture.at(x, 4) === 0x666666)
      .map((x) => x + by);
  expect(separators(ours, shift)).toEqual(separators(theirs, 0));
  expect(separators(ours, 0)).toHaveLength(3);
});

test.each([
  [
    "blocks of their own",
    [
      { full_text: "\ue0b2", color: "#00ff00", background: "#0000ff" },
      { full_text: " b ", background: "#00ff00" },
    ],
  ],
  [
    "markup",
    [{ full_text: "<span color='#00ff00' bgcolor='#0000ff'>\ue0b2</span> b ", markup: "pango", background: "#00ff00" }],
  ],
])("powerline arrows in %s join the blocks into one strip, at any height", async (_, rest) => {
  const me = user();
  const blocks = [{ full_text: " a ", background: "#0000ff" }, ...rest].map((block) => ({ ...block, ...JOINED }));
  me.file("out", stream(JSON.stringify(blocks)));
  const picture = await drawn(me, { height: 40, left: [{ command: ["tail", "-f", "out"] }] }, { size: "200x40" });
  const [blue, green] = [picture.bounds(BLUE), picture.bounds(GREEN)];
  expect([blue.y, blue.height, green.y, green.height]).toEqual([1, 38, 1, 38]);
  const strip = picture.crop({ ...blue, width: green.x + green.width - blue.x });
  expect(strip.count(0x101010)).toBe(0);
  // The arrow's tip is in the middle, and its base reaches both edges.
  const greenFrom = (y) => picture.crop({ x: 0, y, width: 200, height: 1 }).bounds(GREEN).x;
  expect(greenFrom(2) - greenFrom(19)).toBeGreaterThan(8);
  expect(greenFrom(2)).toBe(greenFrom(37));
});

const BUTTON_BLOCK = [
  { full_text: "before" },
  { name: "a", instance: "b", full_text: "x", min_width: 80, background: "#0000ff" },
  { full_text: "after" },
];

test("a click carries what i3bar sends, with modifiers and all nine buttons", async () => {
  const { screen, ours, theirs, clicks, height } = await besideI3bar(BUTTON_BLOCK);
  const presses = [[1], [3, "shift"], [2, "ctrl", "alt", "super"], [4], [5], [6], [7], [8], [9]];
  for (const [x, y] of [
    [ours.bounds(BLUE).x + 7, 5],
    [theirs.bounds(BLUE).x + 7, 200 - height + 5],
  ])
    for (const [button, ...keys] of presses) {
      if (keys.length) await screen.tool("xdotool", "keydown", ...keys);
      await clickOn(screen)(x, y, button);
      if (keys.length) await screen.tool("xdotool", "keyup", ...keys);
    }
  await until(() => clicks("ours").length === 9 && clicks("theirs").length === 9);
  const local = ({ x, y, output_x, output_y, ...rest }) => rest;
  expect(clicks("ours").map(local)).toMatchObject(clicks("theirs").map(local));
  expect(clicks("ours")[2]).toMatchObject({
    modifiers: ["Control", "Mod1", "Mod4"],
    x: ours.bounds(BLUE).x + 7,
    output_y: 5,
  });
});

test("a click carries every field that swaybar sends, with its event codes", async () => {
  const screen = await sway({ size: "800x200" });
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  const { path, clicks } = script(me, BUTTON_BLOCK);
  await me.shell("chmod 755 bin");
  appendFileSync(screen.config, `bar {\nposition bottom\nheight 30\nstatus_command ${path} theirs\n}\n`);
  await screen.command("reload");
  const mouse = await screen.mouse();
  startPanel(me, { right: [{ command: [path, "ours"] }] });
  for (const [name, y] of [
    ["ours", 0],
    ["theirs", 170],
  ]) {
    const strip = (picture) => picture.crop({ x: 0, y, width: 800, height: 30 }).bounds(BLUE);
    await mouse.move(middle(strip(await screen.until(strip)))[0], y + 15);
    for (const button of ["left", "middle", "right", "back", "forward"]) mouse.click(button);
    for (const [steps, axis] of [
      [-1, 0],
      [1, 0],
      [-1, 1],
      [1, 1],
    ])
      mouse.wheel(steps, axis);
    await until(
      () => clicks(name).length === 9,
      () => `${name}: ${JSON.stringify(clicks(name))}`,
    );
  }
  const codes = (name) => clicks(name).map(({ name, instance, button, event }) => [name, instance, button, event]);
  expect(codes("ours")).toEqual(codes("theirs"));
  expect(Object.keys(clicks("ours")[0])).toEqual(expect.arrayContaining(Object.keys(clicks("theirs")[0])));
});

test("JSON that only a lenient parser takes shows, as in swaybar", async () => {
  const me = user();
  const lines = {
    one: '[{"full_text":"one",},]',
    'it\'s "two", ]': `[{'full_text': 'it\\'s "two", ]', 'urgent': True}]`,
    "a b,}": '[ /* note */ {"full_text":"a\tb,}" // more\n}\n,\n]',
    42: '[{"full_text": 42}]',
  };
  const left = Object.values(lines).map((line, index) => ({
    command: ["tail", "-f", me.file(`out${index}`, stream(line))],
  }));
  const panel = runComponents(me, left);
  await panel.reads(...Object.keys(lines));
  expect(panel.stderr).toBe("");
});

test("Waybar's JSON line gives the text, the level and the colours", async () => {
  const me = user();
  const printing = (fields, more) => ({ command: ["echo", JSON.stringify(fields)], ...more });
  const panel = runComponents(me, [
    printing({ text: "3 {alt}", tooltip: "a\nb", alt: "x" }),
    printing({ text: "CPU", percentage: 7, alt: "hot" }, { format: "{} {percentage}% {alt}" }),
    printing({ percentage: 40 }),
    printing({ text: "<b>a</b>", alt: "<" }, { format: "<i>{text}{alt}</i>", markup: true }),
    printing({ text: "", class: "idle" }),
    printing({ other: 1 }),
  ]);
  await panel.reads("3 {alt}", "CPU 7% hot", "40%", "<i><b>a</b>&#60;</i>", "", '{"other":1}');
  const classes = { Playing: { background: "#0000ff" } };
  const picture = await drawn(me, {
    left: [
      printing({ text: "██", class: "warning" }),
      printing({ text: "a", class: ["x", "playing"] }, { classes }),
      printing({ text: "a", percentage: 30 }, { icon: "info", track: 100, foreground: "#00ff00" }),
    ],
  });
  expect(picture.bounds(0xff9f43).x).toBeLessThan(picture.bounds(BLUE).x);
  const afterIcon = { x: picture.bounds(GREEN).x + 20, y: 14, width: 102, height: 1 };
  expect(picture.crop(afterIcon).count(GREEN)).toBeWithin(27, 32);
});
