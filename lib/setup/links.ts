// Decides which links `osd install` makes.
import type { ToolEntry } from "../compat/tools.ts";
import { baseName, linkStatus, linkTarget, realPath, status } from "../system/files.ts";
import { env } from "../system/paths.ts";

/** Another program of that name: in the place of the link, or anywhere on the PATH. */
function otherProgram(name: string, prefix: string): string | undefined {
  const place = `${prefix}/bin/${name}`;
  if (linkStatus(place) && linkTarget(place) !== "osd") return place;
  const folders = (env("PATH") ?? "/usr/local/bin:/usr/bin:/bin").split(":").filter(Boolean);
  return folders
    .map((folder) => `${folder}/${name}`)
    .find((path) => status(path)?.kind === "file" && baseName(realPath(path) ?? path) !== "osd");
}

/** `notices` say which optional links are left out, and why. */
export function chooseLinks(
  links: Record<string, Pick<ToolEntry, "link">>,
  prefix: string,
): { names: string[]; notices: string[] } {
  const [names, notices]: [string[], string[]] = [[], []];
  for (const [name, { link }] of Object.entries(links)) {
    const other = link === "optional" ? otherProgram(name, prefix) : undefined;
    if (other) notices.push(`Made no link ${name}, which would hide ${other}.`);
    else names.push(name);
  }
  return { names, notices };
}
