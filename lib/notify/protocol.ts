// One message a line: plain text, or a record separator and then JSON.
import { MAX_VALUE } from "../input/ranges.ts";

export interface Message {
  text: string;
  /** A later message with the same id takes this one's place. */
  id?: string;
  /** From 0 to 100, shown as a bar. */
  value?: number;
  close?: boolean;
}

export const MAX_MESSAGE_CHARACTERS = 2000;
const MAX_ID_CHARACTERS = 200;
/** Room for the longest message, even with every character escaped. */
export const MAX_WIRE_BYTES = 16384;

const RECORD = "\x1e";

/** Marked as a record, so that a server that wants no token never shows one. */
export const tokenLine = (token: string): string => `${RECORD}token ${token}\n`;

/** `retire` makes way for a server that also takes notifications. */
const CONTROLS = ["dismiss", "dismiss-all", "pause", "resume", "toggle", "status", "retire"] as const;
export type Control = (typeof CONTROLS)[number];

export interface NotifierState {
  paused: boolean;
  shown: number;
  waiting: number;
}

/** What a control is answered with: a record, and from a server that retires, its messages. */
export interface Answer {
  state: NotifierState & { holdsBus: boolean };
  messages: Message[];
}

/** Not JSON, so a server that knows no controls passes over it. */
export const controlLine = (control: Control): string => `${RECORD}control ${control}\n`;

export function decodeControl(line: string): Control | undefined {
  return line.startsWith(RECORD) ? CONTROLS.find((control) => controlLine(control) === `${line}\n`) : undefined;
}

export const encodeAnswer = ({ state, messages }: Answer): string =>
  `${RECORD}${JSON.stringify(state)}\n${messages.map(encodeMessage).join("")}`;

export function decodeAnswer(text: string): Answer | undefined {
  const [first = "", ...rest] = text.split("\n");
  const { paused, shown, waiting, holdsBus } = parseRecord(first.slice(1));
  if (typeof paused !== "boolean") return undefined;
  const state = { paused, shown: Number(shown), waiting: Number(waiting), holdsBus: holdsBus === true };
  return { state, messages: rest.flatMap((line) => decodeMessage(line) ?? []) };
}

export function encodeMessage(message: Message): string {
  const text = message.text.slice(0, MAX_MESSAGE_CHARACTERS);
  const plain =
    message.id === undefined && message.value === undefined && !text.includes("\n") && !text.startsWith(RECORD);
  return `${plain ? text : RECORD + JSON.stringify({ ...message, text })}\n`;
}

function parseRecord(json: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(json));
  } catch {
    return {};
  }
}

/** Undefined for a line that says nothing. Only the four fields of a message are ever read. */
export function decodeMessage(line: string): Message | undefined {
  const { text, id, value, close } = line.startsWith(RECORD)
    ? parseRecord(line.slice(1))
    : ({ text: line } as Record<string, unknown>);
  const message: Message = {
    text: typeof text === "string" ? text.slice(0, MAX_MESSAGE_CHARACTERS).trim() : "",
    id: typeof id === "string" ? id.slice(0, MAX_ID_CHARACTERS) : undefined,
    value: typeof value === "number" ? Math.min(MAX_VALUE, Math.max(0, value)) : undefined,
    close: close === true,
  };
  return (message.close ? message.id !== undefined : message.text || message.value !== undefined) ? message : undefined;
}

/** The mark may be left out, for `nc`. Takes the same time wherever the first difference is. */
export function isTokenLine(line: string, token: string): boolean {
  const [given, wanted] = [line.replace(RECORD, "").trim(), `token ${token}`];
  let difference = given.length ^ wanted.length;
  for (let at = 0; at < wanted.length; at++) difference |= given.charCodeAt(at) ^ wanted.charCodeAt(at);
  return difference === 0;
}
