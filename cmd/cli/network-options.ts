import { decodeFile } from "../../lib/input/decode.ts";
import { parseEndpoint } from "../../lib/notify/endpoint.ts";
import { usageError } from "../../lib/options/getopt.ts";
import type { Values } from "../../lib/options/option.ts";
import { file, text } from "../../lib/options/types.ts";
import { readFile } from "../../lib/system/files.ts";
import { env } from "../../lib/system/paths.ts";

export const endpoint = {
  name: "[HOST:]PORT",
  expects: "a port from 1 to 65535, after a host and a colon if any",
  parse: parseEndpoint,
};

export const TOKEN_OPTIONS = {
  "token-file": { type: file, help: "Read the shared token for TCP from this file; OSD_TOKEN also gives it" },
  token: { type: text("TOKEN"), help: "The shared token itself, which other users can then see in the process list" },
} as const;

export function tokenFrom(options: Values<typeof TOKEN_OPTIONS>): string | undefined {
  const path = options["token-file"];
  const token = (
    path === undefined ? (options.token ?? env("OSD_TOKEN")) : decodeFile(readFile(path, 2 ** 20)).text
  )?.trim();
  if (token !== undefined && !/^.{1,1000}$/.test(token))
    throw usageError(`the token${path === undefined ? "" : ` in ${path}`} must be one line of 1 to 1000 characters`);
  return token;
}
