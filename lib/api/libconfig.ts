import { parseLibconfig as parseTree } from "../formats/libconf/parse.ts";
import { writeLibconfig } from "../formats/libconf/write.ts";
import { fromPlain, toPlain } from "../formats/plain.ts";
import { argumentError, optionalArgument, requireString } from "./arguments.ts";
import type { ConfigGroup } from "./types.ts";

/**
 * `file` names the text in errors, and is what `@include` paths are relative to. With `allowOverrides`, a repeated name
 * replaces the earlier setting and is no error.
 */
export function parseLibconfig(text: string, options: { file?: string; allowOverrides?: boolean } = {}): ConfigGroup {
  // biome-ignore lint/complexity/noArguments: a third parameter would show in the public types
  const { file, allowOverrides } = optionalArgument("the options", options, arguments);
  const name = file === undefined || file === null ? undefined : requireString("file", file);
  return toPlain(parseTree(requireString("the text", text), { file: name, allowOverrides })) as ConfigGroup;
}

/** Groups and lists that came from `parseLibconfig` keep their types: `1.0` stays a float, and `0xff` stays hex. */
export function stringifyLibconfig(settings: ConfigGroup): string {
  const root = fromPlain(settings, { file: "settings", line: 1 });
  if (root.kind !== "group") throw argumentError("the settings", "an object", settings);
  return writeLibconfig(root);
}
