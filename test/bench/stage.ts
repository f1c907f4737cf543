import { scratch } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";
import { FrameBuffer, launch, spinUntil, summary } from "./measure.ts";

export const CORNER = { x: 0, y: 0, width: 120, height: 60 };
export const FIRST_ROW = { x: 10, y: 0, width: 12, height: 12 };
/** A pixel near the top of xob's default bar, which is white only for high values. */
export const BAR_TOP = [1210, 262];
export const WHITE = 0xffffff;
export const one = (value) => summary([value]);

export async function stage() {
  const screen = await xvfb();
  // A session's runtime folder is in memory, and a press makes files there.
  const me = user({ ...screen.env, LC_ALL: "C", XDG_RUNTIME_DIR: scratch("/dev/shm") });
  const frame = new FrameBuffer(screen);
  const link = (name) => `${me.home}/links/${name}`;
  /** From starting a program until `reached`. */
  const timeTo = async (argv, input, reached, inspect) => {
    const start = performance.now();
    const program = launch(argv, me.env, Bun.file(input));
    const time = spinUntil(reached) - start;
    inspect?.(program);
    await program.stop();
    spinUntil(() => frame.signature(CORNER) === 0 && frame.signature({ x: 1200, y: 250, width: 20, height: 20 }) === 0);
    return time;
  };
  return { screen, me, frame, link, timeTo };
}
