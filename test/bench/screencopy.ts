// Reads one pixel from a wlroots compositor each time that it has drawn. grim takes far too long to time a frame with.
import { readSync } from "node:fs";
import { POOL, SHM } from "../../lib/display/wayland/protocol.ts";
import { encode } from "../../lib/display/wayland/wire.ts";
import { createSharedMemory } from "../../lib/system/shared-memory.ts";
import { waylandClient } from "../support/wayland-client.ts";

const [CAPTURE_REGION, COPY_WITH_DAMAGE, DESTROY] = [1, 2, 1];
const [ON_BUFFER, ON_READY] = [0, 2];

export function pixelWatcher(screen, x, y) {
  const { wayland, bound } = waylandClient(screen.env.WAYLAND_DISPLAY, {
    wl_shm: 1,
    wl_output: 1,
    zwlr_screencopy_manager_v1: 2,
  });
  const [fd, pool] = [createSharedMemory(4), wayland.newId()];
  wayland.channel.sendDescriptor(encode(bound.wl_shm, SHM.createPool, [pool, 4]), fd);
  let buffer;

  /** Asks for the next frame, and returns the function that waits for it. */
  return () => {
    let ready = false;
    const frame = wayland.create(
      bound.zwlr_screencopy_manager_v1,
      CAPTURE_REGION,
      [0, bound.wl_output, x, y, 1, 1],
      (opcode, args) => {
        if (opcode === ON_BUFFER) buffer ??= wayland.create(pool, POOL.createBuffer, [0, 1, 1, 4, args.uint()]);
        ready ||= opcode === ON_READY;
      },
    );
    wayland.roundTrip();
    wayland.send(frame, COPY_WITH_DAMAGE, buffer);
    wayland.roundTrip();
    return () => {
      wayland.channel.waitUntil(() => ready);
      wayland.destroy(frame, DESTROY);
      const pixel = Buffer.alloc(4);
      readSync(fd, pixel, 0, 4, 0);
      return pixel.readUInt32LE(0) & 0xffffff;
    };
  };
}
