import { attempt, OsdError } from "./error.ts";
import { linkStatus, makeFolder, status, userId } from "./files.ts";

/** An environment variable; an empty one counts as unset. */
export function env(name: string): string | undefined {
  return process.env[name] || undefined;
}

/** Expands a leading `~`, and `$VAR` in either spelling. Unset variables stay as typed, so a message can show them. */
export function expandPath(path: string): string {
  return path
    .replace(/^~(?=\/|$)/, () => env("HOME") ?? "~")
    .replace(/\$(?:\{(\w+)\}|(\w+))/g, (typed: string, braced?: string, bare?: string) => {
      return env(braced ?? bare ?? "") ?? typed;
    });
}

/** Where a user's configuration may be, best first. */
export function configHomes(): string[] {
  const home = env("HOME");
  return [...new Set([env("XDG_CONFIG_HOME"), home && `${home}/.config`])].filter((path) => path !== undefined);
}

function privateFolder(path: string): string {
  makeFolder(path, 0o700);
  const found = linkStatus(path);
  if (found?.kind === "folder" && found.mine && (found.mode & 0o077) === 0) return path;
  throw new OsdError("file", `${path} is not a private folder of yours; remove it or set XDG_RUNTIME_DIR`);
}

function runtimeFolder(): string {
  const base = env("XDG_RUNTIME_DIR");
  const preferred = base?.startsWith("/") && status(base) ? attempt(() => privateFolder(`${base}/osd`)) : undefined;
  return typeof preferred === "string" ? preferred : privateFolder(`${env("TMPDIR") ?? "/tmp"}/osd-${userId()}`);
}

/** A file in our private folder that belongs to the current display. */
export function runtimeFile(extension: string): string {
  const x11 = env("DISPLAY")?.replace(/(:\d+)\.0$/, "$1");
  const display = env("WAYLAND_DISPLAY")?.replace(/^.*\//, "") ?? (x11 ? `x11${x11}` : "none");
  return `${runtimeFolder()}/${display.replace(/[^\w.-]/g, "-")}.${extension}`;
}
