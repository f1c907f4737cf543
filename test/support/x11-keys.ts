// Real key events on a test's Xvfb. They go as key codes through XTEST, since xdotool puts the layout back afterwards.

/** Xvfb's codes, which are evdev's plus 8. */
export const KEY = {
  shift: 50,
  super: 133,
  q: 24,
  a: 38,
  f9: 75,
  caps: 66,
  escape: 9,
  num: 77,
  mute: 121,
  volumeDown: 122,
  volumeUp: 123,
  next: 171,
  play: 172,
  brightnessUp: 233,
};

export async function keysOf(screen) {
  const xtest = await new Promise((resolve, reject) =>
    screen.client.require("xtest", (error, extension) => (error ? reject(error) : resolve(extension))),
  );
  const send = (type, code) => xtest.FakeInput(type, code, 0, screen.root, 0, 0);
  const down = (code) => send(xtest.KeyPress, code);
  const up = (code) => send(xtest.KeyRelease, code);
  /** Presses the keys in order, and lets them go in reverse. */
  const tap = (...codes) => {
    for (const code of codes) down(code);
    for (const code of codes.toReversed()) up(code);
    return screen.ask("GetInputFocus");
  };
  // The first event makes XTEST's keyboard the current one, which setxkbmap then sets.
  await tap(KEY.shift);
  return { down, up, tap, flush: () => void screen.client.flush() };
}
