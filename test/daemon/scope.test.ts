// An exception in one service stops that service alone, on both runtimes.
import { expect, test } from "bun:test";
import { BUN, DENO, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const PROGRAM = `
import { HostProcess } from "${ROOT}/lib/host/process.ts";
import { after, delay, runLoop } from "${ROOT}/lib/system/loop.ts";
import { reportRejections } from "${ROOT}/lib/system/signals.ts";
reportRejections();
const fail = (name) => { throw new Error(name); };
const faults = {
  timer: () => after(1, () => fail("timer")),
  promise: () => delay(1).then(() => delay(1)).then(() => fail("promise")),
  subscriber: (host) => host.controls.follow("volume", host.settings, {}, () => fail("subscriber")),
};
await runLoop(async () => {
  const process = new HostProcess({ warn: console.error, onDisplayLost: console.error });
  const service = (name, work) => async (host) => {
    const cancel = work(host);
    return { stop: () => { console.log("stopped", name); if (typeof cancel === "function") cancel(); } };
  };
  const sound = await process.start(service("sound", (host) => host.controls.follow("volume", host.settings, {}, () => {})), {}, console.log);
  for (const [name, work] of Object.entries(faults))
    console.log((await new Promise((onEnd) => process.start(service(name, work), {}, onEnd))).message);
  await sound.stop();
  process.close();
  globalThis.process.exit(0);
}, false);`;

test.each([
  ["Bun", [BUN, "-e"]],
  ["Deno", [DENO, "eval"]],
])("on %s", async (_, runtime) => {
  const me = user((await xvfb()).env);
  const env = { PATH: `${me.home}/bin` };
  const { stdout, stderr } = await me.launch([...runtime, PROGRAM], { env, cwd: ROOT, input: "" }).done;
  const ends = ["timer", "promise", "subscriber"].map((name) => `stopped ${name}\n${name}\n`);
  expect(stdout + stderr).toBe(`${ends.join("")}stopped sound\n`);
});
