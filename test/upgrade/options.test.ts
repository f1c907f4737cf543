// Every command, option and abbreviation that a release took means the same today.
import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { ROOT } from "../support/process.ts";
import { HAS_HISTORY, RELEASES, released } from "./released.ts";

/** Each command and action of a source tree with its options, and that tree's own parser. */
async function commandLineOf(tree) {
  const parser = ["lib/options/getopt.ts", "cmd/cli/getopt.ts"].find((path) => existsSync(`${tree}/${path}`));
  const [{ COMMANDS }, { allOptions }, { parseArguments }] = await Promise.all(
    ["cmd/cli/registry.ts", "cmd/cli/command.ts", parser].map((path) => import(`${tree}/${path}`)),
  );
  const commands = new Map();
  for (const [name, load] of Object.entries(COMMANDS)) {
    const { command } = await load();
    commands.set(name, allOptions(command));
    for (const [word, action] of Object.entries(command.actions ?? {}))
      commands.set(`${name} ${word}`, { ...command.options, ...allOptions(action) });
  }
  /** The long name that a word stands for, or undefined if it is refused. */
  const meaning = (options, word) => {
    const flags = Object.entries(options).map(([name, option]) => [name, { ...option, type: undefined }]);
    try {
      return Object.keys(parseArguments(Object.fromEntries(flags), [word]).options)[0];
    } catch {
      return undefined;
    }
  };
  return { commands, meaning };
}

const prefixesOf = (name) => Array.from(name, (_, at) => `--${name.slice(0, at + 1)}`);
const SAMPLES = ["0", "1", "-1", "0.5", "50", "100", "150", "5000", "86400000", "word", "640x360", "localhost:9090"];

describe.skipIf(!HAS_HISTORY)("the command line", () => {
  test.each(RELEASES)("of %s is still taken", async (version) => {
    const [then, now] = [await commandLineOf((await released(version)).tree), await commandLineOf(ROOT)];
    const broken = [];
    let checked = 0;
    for (const [command, before] of then.commands) {
      const after = now.commands.get(command) ?? {};
      for (const [name, { short, aliases = [], type }] of Object.entries(before)) {
        const today = now.meaning(after, `--${name}`);
        const words = [...(short ? [`-${short}`] : []), ...[name, ...aliases].flatMap(prefixesOf)];
        for (const word of words.filter((each) => then.meaning(before, each) === name)) {
          checked++;
          if (!today || now.meaning(after, word) !== today) broken.push(`${command} ${word}`);
        }
        if (!type !== !after[today]?.type) broken.push(`${command} --${name} with${type ? "" : "out"} a value`);
        for (const value of type ? [...SAMPLES, ...(Array.isArray(type.complete) ? type.complete : [])] : []) {
          const old = type.parse(value, false);
          // A parsed value may have gained fields.
          if (old !== undefined && !Bun.deepMatch({ value: old }, { value: after[today]?.type?.parse(value, false) }))
            broken.push(`${command} --${name}=${value}`);
        }
      }
    }
    expect(checked).toBeGreaterThan(800);
    expect(broken).toEqual([]);
  });

  test("marks what a released command has gained since", async () => {
    const [then, now] = [await commandLineOf((await released(RELEASES.at(-1))).tree), await commandLineOf(ROOT)];
    const unmarked = [...then.commands].flatMap(([command, before]) =>
      Object.entries(now.commands.get(command) ?? {})
        .filter(([name, { since = "0.1" }]) => !before[name] && ["older tool", ...RELEASES].includes(since))
        .map(([name]) => `${command} --${name}`),
    );
    expect(unmarked).toEqual([]);
  });
});
