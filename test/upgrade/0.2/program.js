// A program for release 0.2. What it prints stays the same.
import { createHash } from "node:crypto";
import * as osd from "osd";

const screen = { width: 480, height: 270 };
const draw = (options) =>
  createHash("sha1")
    .update(osd.renderPng({ screen, ...options }))
    .digest("hex");
const outcome = async (work) => {
  try {
    return await work();
  } catch (error) {
    return `${error.name} ${error instanceof osd.OsdError} ${error.code} ${error.message}`;
  }
};

for (const work of [
  ...["card", "light", "square", "strip", "tv"].map((style) => () => draw({ value: 65, style, label: "Words" })),
  () => draw({ value: 40, icon: "network-wireless", alternate: true }),
  () => draw({ value: 40, style: { inherit: "square", blocks: 5, layout: "stack" } }),
  () => draw({ value: 40, style: "resources", config: ".config/osd/config.toml" }),
  () => draw({ text: "Battery at 12 %", icon: "battery", color: "xrdb:color4:gold" }),
  () => draw({ text: "Picture", image: "dot.png", scale: 1.5 }),
  () => draw({ value: 1, style: "nowhere" }).slice(0, 0),
  () => osd.showMessage(42),
  () => osd.renderPng({}),
  () => new osd.TextDisplay({ lines: 0 }),
  () => new osd.Bar({ style: { thickness: "wide" } }),
  () => osd.parseLibconfig("a = ;", { file: "a.cfg" }),
  () => osd.stringifyLibconfig({ ...osd.parseLibconfig("a = [1, 5L]; b = ({ c = 0xff; }, 1.0);"), d: {}, e: [] }),
  () => osd.stringifyLibconfig({ "bad name": 1 }),
  () => JSON.stringify(osd.listMonitors()),
  async () => {
    await using text = new osd.TextDisplay({ barLength: 20, timeout: 1 });
    text.setSlider(0, "30");
    const before = text.onScreen;
    await text.hidden();
    return [before, text.onScreen, text.lines, JSON.stringify(text.color)].join();
  },
])
  console.log(String(await outcome(work)).replace(/(unknown style "nowhere").*/, "$1"));
