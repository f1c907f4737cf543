// grim resamples an output whose size is no whole number of the compositor's units; this reads its pixels as they are.
import { closeSync, readSync } from "node:fs";
import { POOL, SHM } from "../../lib/display/wayland/protocol.ts";
import { encode } from "../../lib/display/wayland/wire.ts";
import { createSharedMemory } from "../../lib/system/shared-memory.ts";
import { Picture, WALLPAPER } from "./picture.ts";
import { defer } from "./process.ts";
import { waylandClient } from "./wayland-client.ts";

const [CAPTURE_OUTPUT, COPY, DESTROY] = [0, 0, 1];
const [ON_BUFFER, ON_READY] = [0, 2];
/** sway rounds an output down to whole units, so its wallpaper may stop this many pixels short. */
const BARE_RIM = 2;

export function outputCapture(display) {
  const { wayland, bound } = waylandClient(display, { wl_shm: 1, wl_output: 1, zwlr_screencopy_manager_v1: 1 });
  let target;
  const makeTarget = ([format, width, height, stride]) => {
    const [fd, pool] = [createSharedMemory(stride * height), wayland.newId()];
    defer(() => closeSync(fd));
    wayland.channel.sendDescriptor(encode(bound.wl_shm, SHM.createPool, [pool, stride * height]), fd);
    return { fd, width, height, buffer: wayland.create(pool, POOL.createBuffer, [0, width, height, stride, format]) };
  };
  return () => {
    let ready = false;
    const frame = wayland.create(
      bound.zwlr_screencopy_manager_v1,
      CAPTURE_OUTPUT,
      [0, bound.wl_output],
      (opcode, args) => {
        if (opcode === ON_BUFFER) target ??= makeTarget([args.uint(), args.uint(), args.uint(), args.uint()]);
        ready ||= opcode === ON_READY;
      },
    );
    wayland.roundTrip();
    const { fd, width, height, buffer } = target;
    wayland.send(frame, COPY, buffer);
    wayland.channel.waitUntil(() => ready);
    wayland.destroy(frame, DESTROY);
    const pixels = new Uint32Array(width * height);
    readSync(fd, pixels, 0, pixels.byteLength, 0);
    for (let at = 0; at < pixels.length; at++) {
      const onRim = at % width >= width - BARE_RIM || at >= (height - BARE_RIM) * width;
      pixels[at] = onRim ? WALLPAPER : pixels[at] & 0xffffff;
    }
    return new Picture(width, height, pixels);
  };
}
