// The lines of the socket that can be forwarded, and of TCP: plain text, or a record separator and then JSON.
import { MAX_VALUE, MILLISECONDS } from "../input/ranges.ts";

export interface Message {
  text: string;
  /** A later message with the same id takes this one's place. */
  id?: string;
  /** Shown as a bar, which is full at 100. */
  value?: number;
  /** Milliseconds; 0 stays. */
  timeout?: number;
  /** An icon's name, never a path. */
  icon?: string;
  urgency?: (typeof MESSAGE_URGENCIES)[number];
  close?: boolean;
}

/** The settings have the same list, but `osd send` does not load them. */
export const MESSAGE_URGENCIES = ["low", "normal", "critical"] as const;
export const MAX_MESSAGE_CHARACTERS = 2000;
const MAX_ID_CHARACTERS = 200;
/** Room for the longest message, even with every character escaped. */
export const MAX_WIRE_BYTES = 16384;

const RECORD = "\x1e";

/** Marked as a record, so that a server that wants no token never shows one. */
export const tokenLine = (token: string): string => `${RECORD}token ${token}\n`;

/** Asks to be told why a message is not shown. Other clients take any reply for a refusal, so they get none. */
export const WANTS_NOTES: string = `${RECORD}notes`;
export const NOTE_PREFIX: string = `${RECORD}note `;

/** The commands that this socket takes. `retire` makes way for a notifier that also takes notifications. */
const COMMANDS = ["dismiss", "dismiss-all", "pause", "resume", "toggle", "status", "retire"] as const;
export type LineCommand = (typeof COMMANDS)[number];

export const asLineCommand = (name: string): LineCommand | undefined => COMMANDS.find((command) => command === name);

/** What a command is answered with: a record, and from a notifier that retires, its messages. */
export interface Answer {
  state: {
    paused: boolean;
    shown: number;
    waiting: number;
    holdsBus: boolean;
    /** It keeps its state in a file, as releases from 0.3 on do. */
    saves: boolean;
  };
  messages: Message[];
}

/** Not JSON, so a server that knows no commands passes over it. */
const COMMAND_PREFIX = `${RECORD}control `;
export const commandLine = (command: LineCommand): string => `${COMMAND_PREFIX}${command}\n`;

export function decodeCommand(line: string): LineCommand | undefined {
  return line.startsWith(COMMAND_PREFIX) ? asLineCommand(line.slice(COMMAND_PREFIX.length)) : undefined;
}

export const encodeAnswer = ({ state, messages }: Answer): string =>
  `${RECORD}${JSON.stringify(state)}\n${messages.map(encodeMessage).join("")}`;

export function decodeAnswer(text: string): Answer | undefined {
  const [first = "", ...rest] = text.split("\n");
  const { paused, shown, waiting, holdsBus, saves } = parseRecord(first.slice(1));
  if (typeof paused !== "boolean") return undefined;
  return {
    state: {
      paused,
      shown: Number(shown),
      waiting: Number(waiting),
      holdsBus: holdsBus === true,
      saves: saves === true,
    },
    messages: rest.flatMap((line) => decodeMessage(line) ?? []),
  };
}

export function encodeMessage(message: Message): string {
  const { text: whole, ...fields } = message;
  const text = whole.slice(0, MAX_MESSAGE_CHARACTERS);
  const hasFields = Object.values(fields).some((field) => field !== undefined && field !== false);
  const plain = !hasFields && !text.includes("\n") && !text.startsWith(RECORD);
  return `${plain ? text : RECORD + JSON.stringify({ text, ...fields })}\n`;
}

export function parseRecord(json: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(json));
  } catch {
    return {};
  }
}

export const isIconName = (name: string): boolean => /^[\p{L}\p{N}_][\p{L}\p{N}_ .+@-]{0,199}$/u.test(name);

/** Undefined for a record that says nothing. A field of the wrong type counts as absent. */
export function readMessage({
  text,
  id,
  value,
  timeout,
  icon,
  urgency,
  close,
}: Record<string, unknown>): Message | undefined {
  const message: Message = {
    text: typeof text === "string" ? text.slice(0, MAX_MESSAGE_CHARACTERS).trim() : "",
    id: typeof id === "string" ? id.slice(0, MAX_ID_CHARACTERS) : undefined,
    value: typeof value === "number" ? Math.min(MAX_VALUE, Math.max(0, value)) : undefined,
    timeout: typeof timeout === "number" && timeout >= 0 ? Math.min(MILLISECONDS[1], Math.ceil(timeout)) : undefined,
    icon: typeof icon === "string" && isIconName(icon) ? icon : undefined,
    urgency: MESSAGE_URGENCIES.find((each) => each === urgency),
    close: close === true,
  };
  return (message.close ? message.id !== undefined : message.text || message.value !== undefined) ? message : undefined;
}

export const decodeMessage = (line: string): Message | undefined =>
  readMessage(line.startsWith(RECORD) ? parseRecord(line.slice(1)) : { text: line });

/** The mark may be left out, for `nc`. Takes the same time wherever the first difference is. */
export function isTokenLine(line: string, token: string): boolean {
  const [given, wanted] = [line.replace(RECORD, "").trim(), `token ${token}`];
  let difference = given.length ^ wanted.length;
  for (let at = 0; at < wanted.length; at++) difference |= given.charCodeAt(at) ^ wanted.charCodeAt(at);
  return difference === 0;
}
