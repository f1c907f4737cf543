// A bundler cannot follow this import, so the build puts a table of the folder's files in this file's place.
import type { Open } from "./backend.ts";

export const loadBackend = (file: string): Promise<{ open: Open }> => import(`./backends/${file}.ts`);
