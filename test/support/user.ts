import { mkdirSync, symlinkSync } from "node:fs";
import { DENO, defer, OSD, processesWith, put, ROOT, scratch, signal, start } from "./process.ts";

const TOOLS = ["osd_cat", "aosd_cat", "xob", "brt", "wob"];

/** Someone with an empty home folder, and nothing of our own environment but PATH. */
export function user(extra = {}) {
  const home = scratch();
  for (const folder of ["run", "bin", "links"]) mkdirSync(`${home}/${folder}`, { mode: 0o700 });
  for (const tool of TOOLS) symlinkSync(OSD, `${home}/links/${tool}`);
  const env = {
    PATH: `${home}/bin:${process.env.PATH}`,
    HOME: home,
    XDG_RUNTIME_DIR: `${home}/run`,
    OSD_SYSFS: `${home}/sys`,
    // No test may reach this machine's own system bus.
    DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${home}/run/system-bus`,
    OSD_TEST_USER: home,
    ...extra,
  };
  const processes = (pattern = /./) =>
    processesWith(`OSD_TEST_USER=${home}`).filter(({ command }) => pattern.test(command));
  defer(() => {
    for (const { pid } of processes()) signal(pid, "SIGKILL");
  });
  const launch = (argv, options) => start(argv, { cwd: home, ...options, env: { ...env, ...options?.env } });
  /** The first word is a command of ours, or the name of a link. */
  const program = (words) =>
    TOOLS.includes(words[0]) && words[0] !== "brt" ? [`${home}/links/${words[0]}`, ...words.slice(1)] : [OSD, ...words];
  return {
    home,
    env,
    processes,
    launch,
    start: (words, options) => launch(program(words), options),
    run: (words, options) => launch(program(words), { input: "", ...options }).done,
    deno: (words, options) => launch([DENO, "run", "-A", `${ROOT}/cmd/main.ts`, ...words], options),
    shell: (script) => launch(["sh", "-c", script], { input: "" }).done,
    file: (path, content) => put(`${home}/${path}`, content),
    script: (name, body) => put(`${home}/bin/${name}`, `#!/bin/sh\n${body}\n`, 0o755),
  };
}
