import type { Size } from "../render/box.ts";
import type { Part } from "./context.ts";

/** Parts side by side or one under another, each centred across the row. */
export function row(
  candidates: readonly (Part | undefined)[],
  horizontal: boolean,
  gap: number,
  centre: boolean = true,
): Part {
  const parts = candidates.filter((part) => part !== undefined);
  const along = (size: Size): number => (horizontal ? size.width : size.height);
  const across = (size: Size): number => (horizontal ? size.height : size.width);
  const length = Math.max(
    0,
    parts.reduce((sum, part) => sum + along(part) + gap, -gap),
  );
  const breadth = Math.max(0, ...parts.map(across));
  return {
    width: horizontal ? length : breadth,
    height: horizontal ? breadth : length,
    shapes: (x, y) => {
      let start = 0;
      return parts.flatMap((part) => {
        const [ahead, aside] = [start, centre ? (breadth - across(part)) >> 1 : 0];
        start += along(part) + gap;
        return horizontal ? part.shapes(x + ahead, y + aside) : part.shapes(x + aside, y + ahead);
      });
    },
  };
}

/** The part in the middle of a room, which grows if it is too small. */
export function centredIn(part: Part, room: Size): Part {
  const [width, height] = [Math.max(room.width, part.width), Math.max(room.height, part.height)];
  return {
    width,
    height,
    shapes: (x, y) => part.shapes(x + ((width - part.width) >> 1), y + ((height - part.height) >> 1)),
  };
}
