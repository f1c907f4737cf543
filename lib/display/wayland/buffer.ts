import type { Size } from "../../render/box.ts";
import { close } from "../../system/descriptors.ts";
import { createSharedMemory, fillSharedMemory } from "../../system/shared-memory.ts";
import type { Connection } from "./connection.ts";
import { BUFFER, POOL, SHM } from "./protocol.ts";
import { encode } from "./wire.ts";

/** Pixels that the compositor can read. */
export class SharedBuffer implements Size {
  readonly id: number;
  readonly width: number;
  readonly height: number;
  /** True from a commit until the compositor releases it; it must not be written meanwhile. */
  busy = false;
  private readonly wayland: Connection;
  private readonly fd: number;

  constructor(wayland: Connection, shm: number, { width, height }: Size, onRelease: () => void) {
    this.wayland = wayland;
    this.width = width;
    this.height = height;
    this.fd = createSharedMemory(width * height * 4);
    const pool = wayland.newId();
    wayland.channel.sendDescriptor(encode(shm, SHM.createPool, [pool, width * height * 4]), this.fd);
    this.id = wayland.create(pool, POOL.createBuffer, [0, width, height, width * 4, SHM.argb8888], () => {
      this.busy = false;
      onRelease();
    });
    wayland.destroy(pool, POOL.destroy);
  }

  fill(pixels: Uint32Array): void {
    fillSharedMemory(this.fd, pixels);
    this.busy = true;
  }

  destroy(): void {
    close(this.fd);
    this.wayland.destroy(this.id, BUFFER.destroy);
  }
}
