import { Channel } from "../../system/channel.ts";
import { attempt } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { connect, unixAddress } from "../../system/socket.ts";
import { parseJson } from "./json.ts";
import { EVENT, encodeRequest, REQUEST, readMessages } from "./messages.ts";

export interface Subscriber {
  events: readonly (keyof typeof EVENT)[];
  /** Asked at the start and after events, one at a time however many events there are. */
  question: number;
  onAnswer(answer: unknown): void;
  /** True if the event itself said all that has changed. */
  onEvent?(type: number, event: unknown): boolean;
  onLost(): void;
}

export interface I3Connection {
  command(text: string): void;
  close: Cancel;
}

/** Keeps one answer of i3 or sway up to date, and never waits for it. Throws if nobody listens at `path`. */
export function subscribe(path: string, subscriber: Subscriber): I3Connection {
  let asking = true;
  let stale = false;
  const send = (type: number, payload: string = ""): void => channel.queue(encodeRequest(type, payload));
  const receive = (type: number, body: Buffer): void => {
    if (type === subscriber.question) {
      asking = false;
      subscriber.onAnswer(parseJson(body));
    } else if (type >= EVENT.workspace && !subscriber.onEvent?.(type, parseJson(body))) stale = true;
  };
  const channel = new Channel(connect([unixAddress(path)], "display", `cannot reach ${path}`), path, {
    consume(bytes) {
      const used = readMessages(bytes, receive);
      if (stale && !asking) {
        [asking, stale] = [true, false];
        send(subscriber.question);
      }
      return used;
    },
    onLost() {
      channel.close();
      subscriber.onLost();
    },
  });
  channel.listen();
  send(REQUEST.subscribe, JSON.stringify(subscriber.events));
  send(subscriber.question);
  // A failure here is found again by the loop, once the caller is ready to hear of it.
  attempt(() => channel.flush());
  return {
    command: (text) =>
      channel.guard(() => {
        send(REQUEST.command, text);
        channel.flush();
      }),
    close: () => channel.close(),
  };
}
