import type * as Yaml from "yaml";
import { lazy } from "./lazy.ts";

/** Loaded with `require` because the parsers are synchronous. Deno has no `require` of its own. */
export const yamlPackage: () => typeof Yaml = lazy(() =>
  typeof require === "function"
    ? require("yaml")
    : process.getBuiltinModule("module").createRequire(import.meta.url)("yaml"),
);
