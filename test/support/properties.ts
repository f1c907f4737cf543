// The suite runs the properties briefly with a seed, and test/fuzz.ts for minutes.
import { readdirSync } from "node:fs";
import { ROOT } from "./process.ts";

const folder = `${ROOT}/test/pure/properties`;
const files = await Promise.all(readdirSync(folder).map((name) => import(`${folder}/${name}`)));

export const PROPERTIES = Object.assign({}, ...files.map((file) => file.PROPERTIES));
