// What the daemon runs, kept in the runtime folder so that its replacement can run the same after a crash or an upgrade.
import type { CardOptions, FeatureSet } from "../client/protocol.ts";
import { attempt } from "../system/error.ts";
import { placeFile, removeFile, status } from "../system/files.ts";
import { env } from "../system/paths.ts";
import { peek, runtimeFile, waylandDisplay } from "../system/runtime.ts";
import { isCardOptions, isFeatureSet } from "./requests.ts";

export interface Setup {
  features: FeatureSet;
  options: CardOptions;
}

const NO_SETUP: Setup = { features: {}, options: {} };

const file = (): string => runtimeFile("daemon.json");

/** Differs between two logins on a display of the same name, since each server makes its socket anew. */
function sessionIdentity(): string {
  const wayland = waylandDisplay();
  const x11 = `/tmp/.X11-unix/X${/:(\d+)/.exec(env("DISPLAY") ?? "")?.[1]}`;
  const socket = status(wayland === undefined ? x11 : wayland.replace(/^(?!\/)/, () => `${env("XDG_RUNTIME_DIR")}/`));
  return `${socket?.identity} ${socket?.modified}`;
}

export function saveSetup(setup: Setup): void {
  const empty = JSON.stringify(setup) === JSON.stringify(NO_SETUP);
  if (empty) forgetSetup();
  else attempt(() => placeFile(file(), JSON.stringify({ ...setup, session: sessionIdentity() }), 0o600));
}

export function forgetSetup(): void {
  attempt(() => removeFile(file()));
}

export function savedSetup(): Setup {
  try {
    const { features, options, session } = JSON.parse(peek(file()) ?? "{}");
    return session === sessionIdentity() && isFeatureSet(features) && isCardOptions(options)
      ? { features, options }
      : NO_SETUP;
  } catch {
    return NO_SETUP;
  }
}
