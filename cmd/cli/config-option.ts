import { file } from "../../lib/options/types.ts";

export const CONFIG_OPTION = {
  config: { short: "c", type: file, help: "Read this file in place of the usual ones", since: "older tool" },
} as const;
