// The Unix sockets that a notifier listens on, which someone may remove while it runs.
import { close } from "../system/descriptors.ts";
import { attempt, OsdError } from "../system/error.ts";
import { linkStatus, removeFile } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { runtimeFolders } from "../system/runtime.ts";
import { watchFiles } from "../system/watch.ts";

/** A folder that is being removed is left alone for this long, so that its removal does not fail. */
const SETTLE_MS = 100;

interface Listener {
  path: string;
  identity: string | undefined;
  fd: number;
  stop: Cancel;
}

const isInPlace = ({ path, identity }: Listener): boolean => linkStatus(path)?.identity === identity;

export class Listeners<Role> {
  private readonly byRole = new Map<Role, Listener>();
  private readonly onChange: () => void;
  private stopWatching: Cancel | undefined;
  private cancelCheck: Cancel | undefined;

  /** `onChange` is called when a socket's file or the runtime folder has come or gone. */
  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  get allInPlace(): boolean {
    return this.byRole.values().every(isInPlace);
  }

  /** Whether clients reach us at `path`. */
  has(role: Role, path: string): boolean {
    const listener = this.byRole.get(role);
    return listener?.path === path && isInPlace(listener);
  }

  /** Takes over `fd`. `stop` ends the accepting from it. */
  set(role: Role, path: string, fd: number, stop: Cancel): void {
    const earlier = this.byRole.get(role);
    this.byRole.set(role, { path, identity: linkStatus(path)?.identity, fd, stop });
    if (earlier) this.release(earlier);
    this.watch();
  }

  remove(role: Role): void {
    const listener = this.byRole.get(role);
    this.byRole.delete(role);
    if (listener) this.release(listener);
    this.watch();
  }

  close(): void {
    for (const role of this.byRole.keys()) this.remove(role);
    this.cancelCheck?.();
  }

  private release(listener: Listener): void {
    listener.stop();
    if (isInPlace(listener)) removeFile(listener.path);
    close(listener.fd);
  }

  private watch(): void {
    const paths = [...this.byRole.values()].map(({ path }) => path);
    const checkSoon = (): void => {
      this.cancelCheck?.();
      this.cancelCheck = after(SETTLE_MS, this.onChange);
    };
    const watch = paths.length
      ? attempt(() => watchFiles([...paths, ...runtimeFolders().slice(0, 1)], "name", checkSoon))
      : undefined;
    this.stopWatching?.();
    this.stopWatching = watch instanceof OsdError ? undefined : watch;
  }
}
