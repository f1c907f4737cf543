// A mouse and touchpad for wlroots compositors, whose events take the same way as a real one's.
import { waylandClient } from "./wayland-client.ts";

const [MOTION_ABSOLUTE, BUTTON, AXIS, FRAME, AXIS_SOURCE, AXIS_STOP, AXIS_DISCRETE, DESTROY] = [1, 2, 3, 4, 5, 6, 7, 8];
const [VERTICAL, FINGER] = [0, 1];
const BUTTONS = { left: 272, right: 273, middle: 274, back: 275, forward: 276 };

export function virtualPointer(display) {
  const { wayland, bound } = waylandClient(display, { zwlr_virtual_pointer_manager_v1: 1 });
  const pointer = wayland.newId();
  wayland.send(bound.zwlr_virtual_pointer_manager_v1, 0, 0, pointer);
  wayland.roundTrip();
  const now = () => Math.round(performance.now());
  const frame = (...requests) => {
    for (const request of [...requests, [FRAME]]) wayland.send(pointer, ...request);
    wayland.roundTrip();
  };
  return {
    move: (x, y, { width, height }) => frame([MOTION_ABSOLUTE, now(), x, y, width, height]),
    click(button = "left") {
      for (const state of [1, 0]) frame([BUTTON, now(), BUTTONS[button], state]);
    },
    /** Up is below 0. Axis 1 is sideways. */
    wheel: (steps, axis = VERTICAL) => frame([AXIS_DISCRETE, now(), axis, steps * 15 * 256, steps]),
    /** Two fingers travel each of the distances, and lift. */
    swipe(...distances) {
      for (const distance of distances) frame([AXIS, now(), VERTICAL, distance * 256], [AXIS_SOURCE, FINGER]);
      frame([AXIS_STOP, now(), VERTICAL], [AXIS_SOURCE, FINGER]);
    },
    unplug() {
      wayland.destroy(pointer, DESTROY);
      wayland.roundTrip();
    },
  };
}
