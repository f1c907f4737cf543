import type { Channel } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { Properties } from "../ewmh/properties.ts";
import { type Fields, fieldsOf, parseJson } from "../json.ts";
import { keepConnected, openChannel, REQUEST_TIMEOUT_MS } from "../sockets.ts";
import { EVENT, encodeRequest, REQUEST, readMessages } from "./messages.ts";

/** sway's socket, or the X display whose root window names the socket while i3 runs. */
export type I3Address = { path: string } | { x11: string };
export type I3Event = keyof typeof EVENT;
type I3Request = keyof typeof REQUEST;

/** None is called before the constructor returns. */
export interface I3Handlers {
  events?: readonly I3Event[];
  /** The subscription is in place: at the start, and after each restart or lost connection. */
  onConnect?(): void;
  onEvent?(name: I3Event, event: Fields): void;
  /** Neither i3 nor sway answers now. This may be called again before `onConnect` is. */
  onDown?(): void;
}

interface Pending {
  type: number;
  onReply(reply: unknown): void;
  onLost?(): void;
}

/** A connection to i3 or sway that is made again when it is lost, and never waits for the server. */
export class I3Connection {
  private readonly handlers: I3Handlers;
  private readonly root: Properties<"I3_SOCKET_PATH"> | undefined;
  private channel: Channel | undefined;
  private pending: Pending[] = [];
  private disconnect: Cancel | undefined;

  constructor(address: I3Address, handlers: I3Handlers) {
    this.handlers = handlers;
    if ("path" in address) this.connectTo(address.path);
    else
      this.root = new Properties(address.x11, ["I3_SOCKET_PATH"], (x) =>
        this.connectTo(x.bytes(x.root, "I3_SOCKET_PATH")().toString()),
      );
  }

  /** Does nothing while there is no connection, and `onReply` is not called if it is lost. */
  send(type: I3Request, payload: string = "", onReply: Pending["onReply"] = () => undefined): void {
    this.write({ type: REQUEST[type], onReply }, payload);
  }

  /** The parsed reply. Rejects while there is no connection, so the first request belongs in `onConnect`. */
  request(type: I3Request, payload: string = ""): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const onLost = (): void => reject(new OsdError("display", "lost the connection to the window manager"));
      this.write({ type: REQUEST[type], onReply: resolve, onLost }, payload);
    });
  }

  close(): void {
    this.root?.close();
    this.disconnect?.();
  }

  private write(pending: Pending, payload: string): void {
    const { channel } = this;
    if (!channel) {
      pending.onLost?.();
      return;
    }
    this.pending.push(pending);
    channel.queue(encodeRequest(pending.type, payload));
    channel.flushOrDefer();
  }

  /** i3 sets the root's property at each start, so this also ends the wait for a retry. */
  private connectTo(path: string): void {
    if (this.channel?.name === path) return;
    const onDown = (): void => this.handlers.onDown?.();
    this.disconnect?.();
    this.disconnect = undefined;
    if (path) this.disconnect = keepConnected((onLost) => this.open(path, onLost), onDown);
    else onDown();
  }

  private open(path: string, onLost: () => void): Cancel {
    const consume = (bytes: Buffer): number =>
      readMessages(bytes, (type, body) => this.channel === channel && this.receive(type, parseJson(body)));
    const subscription = encodeRequest(REQUEST.subscribe, JSON.stringify(this.handlers.events ?? []));
    const channel = openChannel(path, subscription, { consume, onLost });
    this.channel = channel;
    this.pending = [{ type: REQUEST.subscribe, onReply: () => this.handlers.onConnect?.() }];
    return () => {
      channel.close();
      this.channel = undefined;
      for (const { onLost } of this.pending.splice(0)) onLost?.();
    };
  }

  /** Replies are matched by type, because i3 does not answer a request that it does not know. */
  private receive(type: number, message: unknown): void {
    const event = this.handlers.events?.find((name) => EVENT[name] === type);
    const at = this.pending.findIndex((each) => each.type === type);
    if (event) this.handlers.onEvent?.(event, fieldsOf(message));
    else if (at >= 0) this.pending.splice(at, 1)[0]?.onReply(message);
  }
}

/** One request, on a connection of its own. */
export function requestI3(address: I3Address, type: I3Request, payload: string = ""): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const finish = (settle: () => void): void => {
      cancelTimeout();
      connection.close();
      settle();
    };
    const fail = (): void => finish(() => reject(new OsdError("display", "the window manager does not answer")));
    const connection: I3Connection = new I3Connection(address, {
      onConnect: () => connection.send(type, payload, (reply) => finish(() => resolve(reply))),
      onDown: fail,
    });
    const cancelTimeout = after(REQUEST_TIMEOUT_MS, fail);
  });
}
