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

/** A key press goes to a running daemon before any parser is loaded. False if it is still ours to make. */
async function pressQuickly(words: string[]): Promise<boolean> {
  const [{ pressThroughDaemon }, { checkAnswer }] = [
    await import("../lib/client/press.ts"),
    await import("../lib/client/client.ts"),
  ];
  let made = false;
  if (!link) called.program = "osd brt";
  await runLoop(async () => {
    const answer = await pressThroughDaemon(words, called.warn);
    made = answer !== undefined && Boolean(checkAnswer(answer));
  }, isCompiled());
  return made;
}

try {
  const words = commandLine();
  const press = link ? link.command === "brt" && words : words[0] === "brt" && words.slice(1);
  if (!press || !(await pressQuickly(press))) {
    if (link) await (await import("./cli/action.ts")).runLink(link.command, words, called);
    else await (await import("./cli/tree.ts")).runCommandLine(words, called);
  }
} catch (error) {
  // A user's mistake gets one line. A bug keeps its stack trace.
  if (!(error instanceof OsdError)) throw error;
  called.warn(error.message);
  process.exitCode = error.code === "argument" ? 2 : 1;
}
exit(Number(process.exitCode ?? 0));
