// Hyprland's two sockets: one answers a request on each connection, and the other sends events as lines.
import { decodeBytes } from "../../input/decode.ts";
import { OsdError } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { fieldsOf, parseJson } from "../json.ts";
import { keepConnected, openChannel, readLines, requestOnce } from "../sockets.ts";

/** None is called before `subscribe` returns. */
export interface HyprlandHandlers {
  /** At the start, and after each lost connection. Events may have been missed. */
  onConnect?(): void;
  /** `data` is as Hyprland sends it: commas are not escaped, and it is cut at 1,024 bytes. */
  onEvent(name: string, data: string): void;
  /** Hyprland does not answer now. */
  onDown?(): void;
}

/** A request in each config language. A Lua config (0.55 and later) refuses `keyword`, and changes `dispatch`. */
export interface InBothLanguages {
  hyprlang: string;
  lua: string;
}

/** Any text as a Lua string. */
export function luaString(text: string): string {
  const escaped = (char: string): string => `\\${String(char.charCodeAt(0)).padStart(3, "0")}`;
  return `"${text.replace(/["\\]|[^ -~\P{ASCII}]/gu, escaped)}"`;
}

/** Passes on the `NAME>>DATA` lines at the start of `bytes`, skips other lines, and returns their length. */
export function readEvents(bytes: Buffer, onEvent: HyprlandHandlers["onEvent"]): number {
  return readLines(bytes, (line) => {
    const at = line.indexOf(">>");
    if (at > 0) onEvent(line.toString("latin1", 0, at), decodeBytes(line.subarray(at + 2)));
  });
}

export class Hyprland {
  private readonly folder: string;
  private lastRequest: Promise<unknown> = Promise.resolve();

  /** `folder` holds the sockets. */
  constructor(folder: string) {
    this.folder = folder;
  }

  /** The reply to what `hyprctl` would take, such as `submap`. */
  async request(text: string): Promise<string> {
    return decodeBytes(await this.exchange(text)).trim();
  }

  /** The parsed reply to a query such as `binds`. Undefined if this version does not know it. */
  async query(name: string): Promise<unknown> {
    return parseJson(await this.exchange(`j/${name}`));
  }

  async language(): Promise<keyof InBothLanguages> {
    return fieldsOf(await this.query("status")).configProvider === "lua" ? "lua" : "hyprlang";
  }

  /** Sends a request that changes something, and rejects unless the reply is "ok". */
  async command(command: string | InBothLanguages): Promise<void> {
    const reply = await this.request(typeof command === "string" ? command : command[await this.language()]);
    if (reply !== "ok") throw new OsdError("command", `Hyprland refused: ${reply.replace(/\s+/g, " ").slice(0, 200)}`);
  }

  subscribe(handlers: HyprlandHandlers): Cancel {
    const open = (onLost: () => void): Cancel => {
      let isOpen = true;
      const consume = (bytes: Buffer): number =>
        readEvents(bytes, (name, data) => isOpen && handlers.onEvent(name, data));
      const channel = openChannel(`${this.folder}/.socket2.sock`, "", { consume, onLost });
      handlers.onConnect?.();
      return () => {
        isOpen = false;
        channel.close();
      };
    };
    return keepConnected(open, () => handlers.onDown?.());
  }

  /** Requests go one at a time, so that they keep their order and never fill Hyprland's backlog of 10. */
  private exchange(text: string): Promise<Buffer> {
    const send = (): Promise<Buffer> => requestOnce(`${this.folder}/.socket.sock`, text, "close");
    const reply = this.lastRequest.then(send, send);
    this.lastRequest = reply;
    return reply;
  }
}
