// npm run fuzz -- [SECONDS [WORD]]: runs each property, or those named with WORD, on fresh random input.
import fc from "fast-check";
import { PROPERTIES } from "./support/properties.ts";

const [seconds = "120", word = ""] = process.argv.slice(2);

for (const [name, property] of Object.entries(PROPERTIES).filter(([title]) => title.includes(word))) {
  const deadline = performance.now() + seconds * 1000;
  let inputs = 0;
  let failure;
  while (!failure && performance.now() < deadline) {
    const result = fc.check(property, { numRuns: 1000 });
    inputs += result.numRuns;
    if (result.failed) failure = `${fc.defaultReportMessage(result)}\n${result.errorInstance?.stack}`;
  }
  console.log(`${failure ? "FAILED" : "held"} over ${inputs} inputs: ${name}${failure ? `\n${failure}` : ""}`);
  if (failure) process.exitCode = 1;
}
