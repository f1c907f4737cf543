// results.txt is what the program gave at commit 47047ad. To confirm that, set OSD_LIBRARY to lib/index.ts of that commit.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { expectSuccess } from "../support/expect.ts";
import { asleep, BUN, DENO, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const kept = (name) => readFileSync(`${import.meta.dir}/first-release/${name}`, "utf8");
const LIBRARY = process.env.OSD_LIBRARY ?? `${ROOT}/lib/index.ts`;

test.each([
  ["Bun", [BUN]],
  ["Deno", [DENO, "run", "-A", "--node-modules-dir=manual"]],
])("a program for the first release gives the same results on %s", async (_, runtime) => {
  const screen = await xvfb({ size: "640x360" });
  const me = user({ ...screen.env, NO_COLOR: "1" });
  const running = me.launch([...runtime, me.file("program.ts", kept("program.js").replace('"osd"', `"${LIBRARY}"`))]);
  const seen = [];
  const waits = () => running.stdout.match(/^screen, /gm)?.length > seen.length;
  for (;;) {
    await until(() => waits() || running.status !== undefined, "the program's next step", 90_000);
    if (!waits()) break;
    await Promise.all([asleep(running.pid), asleep(screen.server.pid)]);
    const picture = await screen.shot();
    seen.push(`${JSON.stringify(picture.bounds())} ${Bun.hash.crc32(picture.pixels)}`);
    running.write("\n");
  }
  expectSuccess(running);
  const results = running.stdout.replace(/^screen, .*/gm, (line) => `${line}: ${seen.shift()}`);
  expect(results).toBe(kept("results.txt"));
});
