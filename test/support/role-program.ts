// A program with a surface that listens to the pointer: a green panel on the edge given, or a box at 100,200. It prints
// each event as a line of JSON.
import { Overlay } from "../../lib/overlay/overlay.ts";
import { Stage } from "../../lib/overlay/stage.ts";
import { STDOUT, write } from "../../lib/system/descriptors.ts";
import { runLoop } from "../../lib/system/loop.ts";

const edge = process.argv[2];
const stage = new Stage({ warn: console.error, onError: () => process.exit(1) });
const onPointer = ({ monitor, ...event }) => write(STDOUT, `${JSON.stringify({ ...event, monitor: monitor.name })}\n`);
const draw = ({ screen }) => {
  const box = edge
    ? { x: 0, y: edge === "top" ? 0 : screen.height - 47, width: screen.width, height: 47 }
    : { x: 100, y: 200, width: 300, height: 100 };
  return { box, shapes: [{ kind: "rect", box, radius: 0, color: 0xff00ff00 }], cutoff: 1 };
};
new Overlay(stage, { onPointer, panel: edge && { edge } }).show({
  draw,
  monitor: "all",
  timeout: 0,
  fadeIn: 0,
  fadeOut: 0,
});
await runLoop(() => undefined, true);
