// The process's arguments and environment. The runtimes corrupt bytes that are not UTF-8, so those are read again.
import { runtimeWords } from "#runtime";
import { fromBytes } from "./bytes.ts";
import { close, open } from "./descriptors.ts";
import { attempt, OsdError } from "./error.ts";
import { cString, libc, stringAt } from "./ffi.ts";
import { descriptorStatus, type FileStatus, readFile, realPath } from "./files.ts";
import { lazy } from "./lazy.ts";

export { isCompiled } from "#runtime";

const c = lazy(() => libc({ getenv: ["long", "buffer"] }));
const REPLACEMENT_CHARACTER = "\ufffd";
const O_PATH = 0o10000000;
const MAX_COMMAND_LINE = 2 ** 26;

export function commandLine(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes(REPLACEMENT_CHARACTER))) return words;
  const bytes = attempt(() => readFile("/proc/self/cmdline", MAX_COMMAND_LINE));
  return bytes instanceof OsdError
    ? words
    : fromBytes(bytes)
        .split("\0")
        .slice(-words.length - 1, -1);
}

export function variable(name: string): string | undefined {
  try {
    const value = process.env[name];
    if (!value?.includes(REPLACEMENT_CHARACTER)) return value;
  } catch {
    // Deno throws on such bytes, where Bun replaces them.
  }
  return stringAt(c().getenv(cString(name)));
}

/** Every variable, as `NAME=value`, with `extra` on top. */
export function environment(extra: Record<string, string>): string[] {
  return Object.entries({ ...process.env, ...extra }).map(
    ([name, value]) => `${name}=${value?.includes(REPLACEMENT_CHARACTER) && !(name in extra) ? variable(name) : value}`,
  );
}

/** The same, as the process was started. For a short run that is quicker than going through the runtime's copy. */
export function startingEnvironment(): string[] {
  const bytes = attempt(() => readFile("/proc/self/environ", MAX_COMMAND_LINE));
  return bytes instanceof OsdError ? environment({}) : fromBytes(bytes).split("\0").slice(0, -1);
}

/** The root, if it has been removed. */
export function workingFolder(): string {
  try {
    const folder = process.cwd();
    return (folder.includes(REPLACEMENT_CHARACTER) && realPath(".")) || folder;
  } catch {
    return "/";
  }
}

/** After an upgrade the kernel marks the path as deleted, and the new file is there. */
export function executablePath(): string {
  const path = (process.execPath.includes(REPLACEMENT_CHARACTER) && realPath("/proc/self/exe")) || process.execPath;
  return path.replace(/ \(deleted\)$/, "");
}

/** The file that runs now, even if it was replaced. It is opened, because under qemu-user `stat` finds the emulator. */
export function runningExecutable(): FileStatus | undefined {
  const fd = open("/proc/self/exe", O_PATH);
  if (fd < 0) return undefined;
  const found = descriptorStatus(fd);
  close(fd);
  return found;
}

/** The command line that starts this program again. */
export const selfCommand = (): string[] => [executablePath(), ...runtimeWords()];
