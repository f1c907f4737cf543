// The words of `osd notices`, for the command and for key bindings inside the daemon.
import { didYouMean } from "../input/suggest.ts";
import { parseArguments, usageError } from "../options/getopt.ts";
import { type Options, since, type ValueType } from "../options/option.ts";
import { choice, file, text } from "../options/types.ts";
import { OsdError, quote, type Warn } from "../system/error.ts";
import { notifierPaths } from "./paths.ts";
import { askNotifier, type NotifierRequest } from "./remote.ts";
import { type HistoryRow, historyLines, jsonLine, type NotifierStatus, printable, statusLine } from "./status.ts";

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const MAX_PAUSE_DAYS = 365;
const DURATION_PART = /(\d+(?:[.,]\d+)?)\s*(s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:ours?)?|d(?:ays?)?)\s*/g;

const duration: ValueType<number> = {
  name: "TIME",
  expects: `a time such as 90s, 25m or 1h30m, of up to ${MAX_PAUSE_DAYS} days`,
  parse: (typed) => {
    let total = 0;
    const rest = typed
      .trim()
      .toLowerCase()
      .replace(DURATION_PART, (_: string, amount: string, unit: string) => {
        total += Number(amount.replace(",", ".")) * (UNIT_MS[unit.charAt(0)] ?? 0);
        return "";
      });
    return rest === "" && total >= 1 && total <= MAX_PAUSE_DAYS * 86_400_000 ? Math.round(total) : undefined;
  },
};

const SOCKET = { socket: { type: file, help: "Reach the notifier on this Unix socket" } };
const ID = since("0.3", { id: { type: text("ID"), help: "The one with this id, in place of the newest" } });
const JSON_OUTPUT = since("0.3", { json: { help: "Print JSON" } });
const PAUSE = since("0.3", {
  allow: { type: choice("critical", "normal", "none"), help: "The lowest urgency that still shows" },
  for: { type: duration, help: "End the pause after this time, such as 25m or 1h" },
});

export interface NoticesAction {
  options: Options;
  /** What its one operand is, if it takes one. */
  operand?: "ID" | "KEY";
}

export const NOTICES_ACTIONS = {
  dismiss: { options: { ...SOCKET, ...ID }, operand: "ID" },
  "dismiss-all": { options: SOCKET },
  action: { options: { ...SOCKET, ...ID }, operand: "KEY" },
  actions: { options: { ...SOCKET, ...ID, ...JSON_OUTPUT }, operand: "ID" },
  history: { options: { ...SOCKET, ...JSON_OUTPUT } },
  restore: { options: { ...SOCKET, ...ID }, operand: "ID" },
  clear: { options: SOCKET },
  pause: { options: { ...SOCKET, ...PAUSE } },
  resume: { options: SOCKET },
  toggle: { options: { ...SOCKET, ...PAUSE } },
  status: { options: { ...SOCKET, ...JSON_OUTPUT } },
} satisfies Record<string, NoticesAction>;

export type ActionName = keyof typeof NOTICES_ACTIONS;

export interface NoticesCall {
  action: ActionName;
  options: { socket?: string; id?: string; json?: true; allow?: string; for?: number };
  operands: readonly string[];
}

function requestOf({ action, options, operands }: NoticesCall): NotifierRequest {
  const { operand }: NoticesAction = NOTICES_ACTIONS[action];
  const [given, surplus] = operand ? operands : [undefined, ...operands];
  if (surplus !== undefined) throw usageError(`unexpected argument ${quote(surplus)}; try --help`);
  // A menu gives back the whole line that was chosen, and the key or the id is its first column.
  const first = operand === "KEY" ? given?.split("\t")[0] : given?.replace(/^(\d+) {2}.*/s, "$1");
  if (first === "") throw usageError(`the ${operand} is empty`);
  return {
    action,
    id: (operand === "ID" ? first : undefined) ?? options.id,
    key: operand === "KEY" ? first : undefined,
    allow: options.allow,
    until: options.for === undefined ? undefined : Date.now() + options.for,
  };
}

/** The history outlives the notifier, and reading it needs no display. */
async function savedHistory(warn: Warn): Promise<HistoryRow[]> {
  const [{ readSnapshot }, { historyRows }] = await Promise.all([import("./store.ts"), import("./history.ts")]);
  return historyRows(readSnapshot(notifierPaths().state, warn)?.history ?? []);
}

/** Gives what the command prints. */
export async function runNotices(call: NoticesCall, warn: Warn): Promise<string> {
  const { action, options } = call;
  const request = requestOf(call);
  const answer = await askNotifier(request, options.socket);
  if (action === "status") return statusLine(answer?.status as NotifierStatus | undefined, options.json === true);
  if (action === "history") {
    const rows = (answer?.history as HistoryRow[] | undefined) ?? (await savedHistory(warn));
    return options.json ? jsonLine(rows) : historyLines(rows);
  }
  if (!answer && (action === "action" || request.id !== undefined))
    throw new OsdError("command", "no notifier is running");
  if (action !== "actions") return "";
  const actions = (answer?.actions ?? []) as { key: string; label: string }[];
  if (options.json) return jsonLine(actions);
  return actions.map(({ key, label }) => `${printable(key)}\t${printable(label)}\n`).join("");
}

/** `words` are those after `osd notices`. Throws if the command would refuse them. */
export function parseNoticesWords(words: readonly string[]): NoticesCall {
  const names = Object.keys(NOTICES_ACTIONS) as ActionName[];
  const all: Options = Object.assign({}, ...Object.values(NOTICES_ACTIONS).map(({ options }) => options));
  const { options, operands } = parseArguments(all, words);
  const [name = "", ...rest] = operands;
  const action = names.find((each) => each === name);
  if (!name) throw usageError(`name an action: ${names.join(", ")}`);
  if (!action) throw usageError(`unknown action ${quote(name)}${didYouMean(name, names)}`);
  const call = { action, options, operands: rest };
  requestOf(call);
  return call;
}

export async function runNoticesWords(words: readonly string[]): Promise<string> {
  return runNotices(parseNoticesWords(words), () => undefined);
}
