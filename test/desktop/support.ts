import { BUN, defer, ROOT, until } from "../support/process.ts";

const program = (me, names) => me.launch([BUN, `${ROOT}/test/support/desktop-program.ts`, ...names]);
const linesOf = ({ stdout }) =>
  stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** The result of one of window-manager.ts's functions, or the message of its error. */
export const call = async (me, name) => linesOf(await program(me, [name]).done)[0][1];

/** Follows some of window-manager.ts's values. `is` waits until the last report of one, after `view`, is as expected. */
export function follow(me, ...names) {
  const running = program(me, names);
  const all = (name) => linesOf(running).flatMap(([each, value]) => (each === name ? [value] : []));
  const is = (name, expected, view = (value) => value) =>
    until(
      () => all(name).length > 0 && Bun.deepEquals(view(all(name).at(-1)), expected),
      () => `${name} to give ${JSON.stringify(expected)}, not ${JSON.stringify(all(name).at(-1))} ${running.stderr}`,
    );
  return { all, is, pid: running.pid };
}

/** Such as "1* 2! 3+": focused, urgent, and visible without the focus. */
export const marks = (workspaces) =>
  workspaces
    .map(({ name, focused, urgent, visible }) => name + (focused ? "*" : urgent ? "!" : visible ? "+" : ""))
    .join(" ");

/** A Unix socket of the test's own. */
export function serve(path, socket) {
  const server = Bun.listen({ unix: path, socket: { data: () => undefined, ...socket } });
  defer(() => server.stop(true));
  return server;
}

export const WORKSPACES = { name: "workspaces", focused: { background: "#00ff00" }, urgent: { background: "#ff0000" } };
