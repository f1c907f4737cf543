// The library beside those of the releases. test/library/first-release.test.ts does this for a program of 0.1.
import { describe, expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { BUN, DENO, OSD, ROOT } from "../support/process.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, RELEASES, released, stored, userOf } from "./released.ts";

/** Every export, and every method and getter of those that are classes. */
async function membersOf(tree) {
  return Object.entries(await import(`${tree}/lib/index.ts`)).flatMap(([name, value]) => {
    const members = [name];
    for (let each = value.prototype; each && each !== Object.prototype; each = Object.getPrototypeOf(each))
      members.push(...Reflect.ownKeys(each).map((key) => `${name}.${String(key)}`));
    return members;
  });
}

describe.skipIf(!HAS_HISTORY)("the library", () => {
  test.each(RELEASES)("has all that %s had", async (version) => {
    const [then, now] = [await membersOf((await released(version)).tree), await membersOf(ROOT)];
    expect(then).toContain("TextDisplay.hidden");
    expect(then.filter((member) => !now.includes(member))).toEqual([]);
  });

  test.each([
    ["Bun", [BUN]],
    ["Deno", [DENO, "run", "-A", "--node-modules-dir=manual"]],
  ])("gives a program for 0.2 the same results on %s", async (_, runtime) => {
    const me = await userOf(OSD, "0.2", { ...(await xvfb()).env, NO_COLOR: "1" });
    const resultsOn = async (tree) => {
      const source = stored("0.2", "program.js").replace('"osd"', `"${tree}/lib/index.ts"`);
      const result = await me.launch([...runtime, me.file("program.ts", source)]).done;
      expectSuccess(result);
      return result.stdout;
    };
    const then = await resultsOn((await released("0.2")).tree);
    expect(then.match(/^[\da-f]{40}$/gm)).toHaveLength(10);
    expect(await resultsOn(ROOT)).toBe(then);
  });
});
