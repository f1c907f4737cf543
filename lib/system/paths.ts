import { variable } from "./startup.ts";

/** An environment variable; an empty one counts as unset. */
export function env(name: string): string | undefined {
  return variable(name) || undefined;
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
