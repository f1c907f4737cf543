import { user } from "../../support/user.ts";
import { sway } from "../../support/wayland.ts";
import { inTurn, launch, spinUntil } from "../measure.ts";
import { pixelWatcher } from "../screencopy.ts";

import { BAR_TOP, FIRST_ROW, stage, WHITE } from "../stage.ts";

/** Writes two lines by turns to a resting program, and times each until the probe changes. */
function updater(program, lines, probe) {
  let turn = 0;
  return async () => {
    await Bun.sleep(3);
    const before = probe();
    const start = performance.now();
    program.write(`${lines[turn++ % 2]}\n`);
    return spinUntil(() => probe() !== before, 0) - start;
  };
}

export async function updateOnX11() {
  const { me, frame, link } = await stage();
  const [ours, theirs] = await inTurn(
    600,
    updater(launch([link("xob"), "-q", "-t", "0"], me.env), [99, 50], () => frame.at(...BAR_TOP)),
    updater(launch(["/usr/bin/osd_cat", "-l", "1", "-d", "600"], me.env), ["MM 99", "ii 50"], () =>
      frame.signature(FIRST_ROW),
    ),
  );
  return [{ work: "A value to its pixels, X11", ours, peer: "osd_cat", theirs, goal: 1.25 }];
}

export async function updateOnWayland() {
  const screen = await sway({ size: "1280x720@1000Hz" });
  const me = user(screen.env);
  const timer = (program, anchor, y) => {
    const bar = launch([program, "-c", me.file(`${anchor}.ini`, `timeout = 10000\nanchor = ${anchor}`)], me.env);
    const nextFrame = pixelWatcher(screen, 800, y);
    let high = false;
    return async () => {
      high = !high;
      await Bun.sleep(3 + Math.random() * 2);
      let frame = nextFrame();
      const start = performance.now();
      bar.write(high ? "99\n" : "50\n");
      while ((frame() === WHITE) !== high) frame = nextFrame();
      return performance.now() - start;
    };
  };
  const [ours, theirs] = await inTurn(
    600,
    timer(`${me.home}/links/wob`, "top", 25),
    timer("/usr/bin/wob", "bottom", 695),
  );
  return [{ work: "A value to its pixels, Wayland", ours, peer: "wob", theirs, goal: 1.2 }];
}
