import { runCommand } from "#citty";
import { STDERR, write } from "../lib/system/descriptors.ts";
import { OsdError } from "../lib/system/error.ts";
import { exit } from "../lib/system/ffi.ts";
import { baseName } from "../lib/system/files.ts";
import { commandLine } from "../lib/system/startup.ts";
import { LINKS } from "./cli/links.ts";
import { commandTree, type Invocation } from "./cli/tree.ts";

const calledAs = baseName(process.argv0);
const link = Object.hasOwn(LINKS, calledAs) ? LINKS[calledAs] : undefined;
const called: Invocation = {
  program: "osd",
  link: link && calledAs,
  tool: link?.load && (await link.load()).tool,
  warn: (message) => void write(STDERR, `${called.program}: ${message.replaceAll("\n", " ")}\n`),
};

try {
  const rawArgs = [...(link?.command ? [link.command] : []), ...commandLine()];
  await runCommand(await commandTree(called), { rawArgs });
} catch (error) {
  // A user's mistake gets one line. A bug keeps its stack trace.
  if (!(error instanceof OsdError)) throw error;
  called.warn(error.message);
  process.exitCode = error.code === "argument" ? 2 : 1;
}
exit(Number(process.exitCode ?? 0));
