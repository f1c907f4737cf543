// A bar whose pixels are easy to read back: 400 by 20, green on black, 4 pixels for each per cent.
export const GREEN = 0x00ff00;
export const BLUE = 0x0000ff;

export const probeStyle = (extra = "", name = "default") => `${name} = {
  orientation = "horizontal"; x = { relative = 0.5; offset = 0; }; y = { relative = 0.5; offset = 0; };
  length = { relative = 0; offset = 400; }; thickness = 20; outline = 0; border = 0; padding = 0;
  color = { normal = { fg = "#00ff00"; bg = "#000000"; }; alt = { fg = "#0000ff"; bg = "#000000"; }; };
  ${extra}
};
`;

/** Waits until the probe bar shows `value`. */
export function showsValue(screen, value, color = GREEN) {
  return screen.until(
    (picture) => picture.count(color) === value * 80,
    (last) => `the value ${value}, not ${last.count(color) / 80}`,
  );
}

/** A probe bar that shows 50 and stays. */
export function probeBar(me, ...args) {
  const bar = me.start(["bar", "-q", "-t0", "-c", me.file("probe.cfg", probeStyle()), ...args]);
  bar.write("50\n");
  return bar;
}
