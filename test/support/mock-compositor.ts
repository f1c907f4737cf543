// Stands in for compositors that do not start here. It has one output of 1280x720, and draws nothing.
import { decode, encode } from "../../lib/display/wayland/wire.ts";
import { defer, scratch } from "./process.ts";

const GLOBALS = [
  ["wl_compositor", 4],
  ["wl_shm", 1],
  ["wl_output", 2],
  ["zwlr_layer_shell_v1", 1],
];

/**
 * `answer(size, isFirst)` says what a commit that asks for a new size gets: a size, "closed", or nothing.
 * `frames` lists the size of each buffer that was committed, and `surfaces` counts the layer surfaces.
 */
export function mockCompositor(answer) {
  const path = `${scratch()}/mock`;
  const mock = { env: { WAYLAND_DISPLAY: path }, frames: [], surfaces: 0 };
  const objects = new Map([[1, { kind: "wl_display" }]]);
  let unread = Buffer.alloc(0);

  function request(send, id, opcode, args) {
    const object = objects.get(id);
    const make = (kind, more) => {
      const made = { id: args.uint(), kind, ...more };
      objects.set(made.id, made);
      return made;
    };
    const handlers = {
      "wl_display 0": () => send(args.uint(), 0, 0),
      "wl_display 1": () => {
        const registry = make("wl_registry").id;
        for (const [name, global] of GLOBALS.entries()) send(registry, 0, name, ...global);
      },
      "wl_registry 0": () => {
        const [, kind] = [args.uint(), args.string(), args.uint()];
        const bound = make(kind).id;
        if (kind === "wl_output") send(bound, 1, 1, 1280, 720, 60000);
      },
      "wl_compositor 0": () => make("wl_surface"),
      "wl_shm 0": () => make("wl_shm_pool"),
      "wl_shm_pool 0": () => Object.assign(make("wl_buffer"), { at: args.int(), size: [args.int(), args.int()] }),
      "zwlr_layer_shell_v1 0": () => {
        const layer = make("layer", { isFirst: true });
        objects.get(args.uint()).layer = layer;
        mock.surfaces++;
      },
      "layer 0": () => Object.assign(object, { wanted: [args.uint(), args.uint()] }),
      "wl_surface 1": () => Object.assign(object, { buffer: objects.get(args.uint()) }),
      "wl_surface 3": () => send(args.uint(), 0, 0),
      "wl_surface 6": () => {
        const { layer, buffer } = object;
        if (buffer) {
          mock.frames.push(buffer.size);
          send(buffer.id, 0);
        }
        const given = layer.wanted && answer(layer.wanted, layer.isFirst);
        if (given === "closed") send(layer.id, 1);
        else if (given) send(layer.id, 0, 1, ...given);
        Object.assign(layer, { wanted: undefined, isFirst: false });
      },
    };
    handlers[`${object?.kind} ${opcode}`]?.();
  }

  const data = (socket, bytes) => {
    const send = (id, opcode, ...args) => socket.write(encode(id, opcode, args));
    unread = Buffer.concat([unread, bytes]);
    unread = unread.subarray(decode(unread, (...message) => request(send, ...message)));
  };
  const server = Bun.listen({ unix: path, socket: { data } });
  defer(() => server.stop(true));
  return mock;
}
