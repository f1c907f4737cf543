import { followTitle } from "../../desktop/window-manager.ts";
import type { Kind } from "../component.ts";
import { wordsOf } from "../words.ts";

export const title: Kind<object> = {
  keys: {},
  defaults: {},
  start: (_options, host) =>
    followTitle(
      host.x11,
      (text) => {
        const cells = text ? [{ ...wordsOf(text), elastic: true }] : [];
        host.show(() => cells);
      },
      (error) => {
        host.warn(`${host.name} stays empty: ${error.message}`);
        host.show(() => []);
      },
    ),
};
