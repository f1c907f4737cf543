// A program that shows one green surface of a given role on X11, and prints its pointer events as JSON lines.
import { openX11 } from "../../lib/display/x11/display.ts";
import { box } from "../../lib/render/box.ts";
import { createBitmap } from "../../lib/render/pixels.ts";
import { STDOUT, write } from "../../lib/system/descriptors.ts";
import { runLoop } from "../../lib/system/loop.ts";

const { edge, monitor: name } = JSON.parse(process.argv[2]);
const display = openX11({ onChange: () => show(), onLost: () => process.exit(1), warn: console.error });
const surface = display.createSurface({
  panel: edge && { edge },
  onPointer: (event) => write(STDOUT, `${JSON.stringify({ ...event, monitor: event.monitor.name })}\n`),
});

function show() {
  const monitor = display.monitors().find((each) => each.name === name) ?? display.monitors()[0];
  const { width, height } = monitor.box;
  const area = edge ? box(0, edge === "top" ? 0 : height - 30, width, 30) : box(100, 100, 200, 50);
  const bitmap = createBitmap(area.width, area.height);
  bitmap.pixels.fill(0xff00ff00);
  surface.present({ ...area, monitor, bitmap, damage: { ...area, x: 0, y: 0 }, cutoff: 1, words: true });
}

show();
await runLoop(() => undefined, true);
