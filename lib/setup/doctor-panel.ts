// The doctor's check of the panel's file: sensors, interfaces and mounts that it names and this machine lacks.
import { PANEL_FILES } from "../panel/files.ts";
import { filesInUse, searchFor } from "../settings/locations.ts";
import { type Finding, note } from "./finding.ts";

export async function checkPanel(): Promise<Finding[]> {
  const files = filesInUse(searchFor(undefined, PANEL_FILES));
  if (files.length === 0) return [];
  const { panelLoader } = await import("../panel/settings.ts");
  // The check of config files reports the file's own faults.
  const { components } = panelLoader()(files, [], () => undefined);
  const findings = components.map(async ({ name, kind, options }) => {
    const lack = await kind.diagnose?.(options);
    return lack ? [note("panel", `${name}: ${lack.missing}`, lack.fix)] : [];
  });
  return (await Promise.all(findings)).flat();
}
