// Where the daemon of this display listens.
import { digest } from "../system/digest.ts";
import { env } from "../system/paths.ts";
import { displayName, runtimeFolders, waylandDisplay } from "../system/runtime.ts";

export const hasDisplay = (): boolean => (waylandDisplay() ?? env("DISPLAY")) !== undefined;

/** Best first. The second serves while the runtime folder is missing or full, and may be shared between logins. */
export function daemonSockets(): string[] {
  const [name, base] = [displayName(), env("XDG_RUNTIME_DIR")];
  return runtimeFolders().map((folder, index) => `${folder}/${name}${index ? `-${digest(base ?? "")}` : ""}.daemon`);
}

/** The note in which a client leaves the process id of the daemon that it has started. */
export const pidNote = (): string => `${displayName()}.daemon-pid`;
