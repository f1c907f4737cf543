import { readFileSync } from "node:fs";
import { ROOT } from "./process.ts";

export const PAGES = ["README.md", ...new Bun.Glob("docs/*.md").scanSync(ROOT)].sort();

/** The manual's code blocks in one language, as [place, text]. */
export function examples(language) {
  return PAGES.flatMap((path) => {
    const text = readFileSync(`${ROOT}/${path}`, "utf8");
    return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map((block) => [
      `${path}:${text.slice(0, block.index).split("\n").length}`,
      block[1],
    ]);
  });
}
