import { afterEach } from "bun:test";
import { cleanUp } from "./process.ts";

afterEach(cleanUp);
