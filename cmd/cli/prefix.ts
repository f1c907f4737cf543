import { usageError } from "../../lib/options/getopt.ts";
import { file } from "../../lib/options/types.ts";
import { env, expandPath } from "../../lib/system/paths.ts";

export const PREFIX_OPTION = {
  prefix: { type: { ...file, name: "DIR" }, help: "The folder above bin/ and share/ (default ~/.local)" },
} as const;

export function prefixFrom(named: string | undefined): string {
  if (named === undefined && !env("HOME")) throw usageError("HOME is not set, so --prefix is needed");
  return expandPath(named ?? "~/.local").replace(/(?<=.)\/+$/, "");
}
