import { type Box, box } from "../../render/box.ts";
import { ATOM } from "./requests.ts";
import type { WindowContext } from "./window.ts";

/** A child of the root that can be seen. */
export interface TopLevel {
  id: number;
  box: Box;
  /** No window manager places it. */
  unmanaged: boolean;
  /** Its instance and its class, or nothing. */
  classes: string[];
  title: string;
  role: string;
}

const INPUT_OUTPUT = 1;
const VIEWABLE = 2;

/** From the bottom up, in three round trips however many there are. */
export function readTopLevels({ x, setup, atoms }: WindowContext): TopLevel[] {
  const children = x.ask("QueryTree", setup.root)()?.children ?? [];
  return children
    .map((id) => ({ id, attributes: x.ask("GetWindowAttributes", id) }))
    .map(({ id, attributes }) => ({ id, ...attributes() }))
    .filter(({ mapState, klass }) => mapState === VIEWABLE && klass === INPUT_OUTPUT)
    .map(({ id, overrideRedirect }) => ({
      id,
      unmanaged: overrideRedirect === 1,
      geometry: x.ask("GetGeometry", id),
      texts: (overrideRedirect ? [ATOM.class, ATOM.name, atoms.WM_WINDOW_ROLE] : []).map((name) =>
        x.property(id, name),
      ),
    }))
    .flatMap(({ id, unmanaged, geometry, texts }) => {
      const place = geometry();
      if (!place) return [];
      const [classes = "", title = "", role = ""] = texts.map((text) => text()?.toString("latin1"));
      const area = box(place.xPos, place.yPos, place.width, place.height);
      return { id, box: area, unmanaged, classes: classes.split("\0").filter(Boolean), title, role };
    });
}
