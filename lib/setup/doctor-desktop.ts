// The doctor's checks of the session: its display, its window manager and its notification daemon.
import { followWorkspaces } from "../desktop/window-manager.ts";
import { type Display, NoLayerShell } from "../display/display.ts";
import { type DisplayProtocol, openDisplay } from "../display/open.ts";
import { inWaylandSession } from "../display/wayland/address.ts";
import { describeMonitor } from "../overlay/monitors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel, nextEvent } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import { type Finding, note, ok, problem } from "./finding.ts";

const WORKSPACES_TIMEOUT_MS = 1000;

async function checkWorkspaces({ kind }: Display): Promise<Finding> {
  let finding = note("workspaces", "no window manager lists any for osd panel");
  const follow = (done: () => void): Cancel =>
    followWorkspaces(
      kind === "x11" ? env("DISPLAY") : undefined,
      ({ length }) => {
        if (length) finding = ok("workspaces", `${length} for osd panel`);
        after(0, done);
      },
      (error) => {
        finding = note("workspaces", error.message);
        after(0, done);
      },
    );
  await nextEvent(follow, WORKSPACES_TIMEOUT_MS);
  return finding;
}

function withoutDisplay(failure: OsdError): Finding {
  return failure instanceof NoLayerShell
    ? problem(
        "display",
        "the compositor lacks layer shell and XWayland",
        "turn on XWayland, or use one with layer shell",
      )
    : problem("display", failure.message, "run osd inside your graphical session");
}

export async function checkDisplay(backend: DisplayProtocol | undefined): Promise<Finding[]> {
  const warnings: Finding[] = [];
  const warn = (text: string): void =>
    void warnings.push(problem("display", text, "turn the extension on in the X server"));
  const display = attempt(() => openDisplay({ backend }, { warn, onChange: () => undefined, onLost: () => undefined }));
  if (display instanceof OsdError) return [withoutDisplay(display)];
  const monitors = display
    .monitors()
    .map((monitor) => ok("monitor", `${monitor.name} ${describeMonitor(monitor).join(" ")}`));
  display.close();
  const standsIn = backend === undefined && display.kind === "x11" && inWaylandSession();
  return [
    ok("display", display.name),
    ...(standsIn ? [note("display", "XWayland stands in, as layer shell is not to be had")] : []),
    ...warnings,
    display.composited
      ? ok("compositor", "running, so overlays are translucent and fade")
      : note("compositor", "none, so overlays are solid and do not fade", "start one, such as picom"),
    ...(monitors.length ? monitors : [problem("monitor", "none is connected", "plug one in or turn one on")]),
    await checkWorkspaces(display),
  ];
}
