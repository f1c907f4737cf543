import { test } from "bun:test";
import fc from "fast-check";
import { PROPERTIES } from "./support/properties.ts";

test.each(Object.entries(PROPERTIES))("%s", (_, property) => fc.assert(property, { seed: 1, numRuns: 300 }));
