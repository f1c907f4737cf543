import { afterEach, setDefaultTimeout } from "bun:test";
import { cleanUp } from "./process.ts";

setDefaultTimeout(60_000);
afterEach(cleanUp);
