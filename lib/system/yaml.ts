import type * as Yaml from "yaml";
import { lazy } from "./ffi.ts";

/** Not `import()`: a reload happens inside our event loop, where no promise settles. Deno has no `require` of its own. */
export const yamlPackage: () => typeof Yaml = lazy(() =>
  typeof require === "function"
    ? require("yaml")
    : process.getBuiltinModule("module").createRequire(import.meta.url)("yaml"),
);
