import { STDERR, write } from "../lib/system/descriptors.ts";
import { OsdError } from "../lib/system/error.ts";
import { exit } from "../lib/system/ffi.ts";
import { baseName } from "../lib/system/files.ts";
import { runLoop } from "../lib/system/loop.ts";
import { commandLine, isCompiled } from "../lib/system/startup.ts";
import type { Invocation } from "./cli/action.ts";
import { LINKS } from "./cli/links.ts";

const calledAs = baseName(process.argv0);
const link = Object.hasOwn(LINKS, calledAs) ? LINKS[calledAs] : undefined;
const called: Invocation = {
  program: link ? calledAs : "osd",
  link: link && calledAs,
  tool: link?.load && (await link.load()).tool,
  warn: (message) => void write(STDERR, `${called.program}: ${message.replaceAll("\n", " ")}\n`),
};

/** A key press goes to a running daemon before any parser is loaded. Gives the words of one that is still ours to make. */
async function pressQuickly(words: string[]): Promise<string[] | undefined> {
  const { pressThroughDaemon } = await import("../lib/client/press.ts");
  const { checkAnswer } = await import("../lib/client/client.ts");
  let left: string[] | undefined;
  await runLoop(async () => {
    const { local, config } = checkAnswer(await pressThroughDaemon(words, called.warn));
    // Of two --config options, the last wins.
    if (local) left = config === undefined ? words : [`--config=${config}`, ...words];
  }, isCompiled());
  return left;
}

async function run(words: string[]): Promise<void> {
  const [command, rest] = link ? [link.command, words] : [words[0], words.slice(1)];
  // A key press waits for these two.
  const urgent = !link && (command === "brt" || command === "daemon");
  if (urgent) called.program = `osd ${command}`;
  const left = command === "brt" ? await pressQuickly(rest) : rest;
  if (!left) return;
  if (link || urgent) await (await import("./cli/action.ts")).runDirectly(command, left, called);
  else await (await import("./cli/tree.ts")).runCommandLine(words, called);
}

try {
  await run(commandLine());
} catch (error) {
  // A user's mistake gets one line. A bug keeps its stack trace.
  if (!(error instanceof OsdError)) throw error;
  called.warn(error.message);
  process.exitCode = error.code === "argument" ? 2 : 1;
}
exit(Number(process.exitCode ?? 0));
