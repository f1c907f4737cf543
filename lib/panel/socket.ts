// Each running panel listens on a private socket. It keeps a second copy from starting, and serves `--refresh`.
import { didYouMean } from "../input/suggest.ts";
import { close } from "../system/descriptors.ts";
import { digest } from "../system/digest.ts";
import { attemptAsync, OsdError, quote } from "../system/error.ts";
import { listFolder, realPath } from "../system/files.ts";
import type { Cancel } from "../system/loop.ts";
import { ask, type JsonMessage } from "../system/messages.ts";
import { claimSocket, isListening, RequestServer } from "../system/requests.ts";
import { runtimeFile, runtimeFolder } from "../system/runtime.ts";
import { PANEL_FILES } from "./files.ts";

/** What makes two panels on one desktop different. */
export interface PanelIdentity {
  /** The panel's file, in place of the usual one. */
  file?: string;
  monitor?: string;
}

export interface PanelRequests {
  /** Returns whether any component has that name. */
  refresh(name: string): boolean;
  names(): string[];
}

const ANSWER_TIMEOUT_MS = 5000;
const SOCKET_NAME = /\.panel-[\d-]+$/;

/** Naming the usual file is the same as naming none. */
function socketPath({ file, monitor }: PanelIdentity): string {
  const path = file === undefined ? undefined : (realPath(file) ?? file);
  const isUsual = path === undefined || PANEL_FILES().some((usual) => realPath(usual) === path);
  return runtimeFile(`panel-${digest(JSON.stringify([isUsual ? "" : path, monitor?.toLowerCase()]))}`);
}

/** Returns the function that stops listening, or undefined if the same panel already runs. */
export async function listenAsPanel(identity: PanelIdentity, panel: PanelRequests): Promise<Cancel | undefined> {
  const path = socketPath(identity);
  let listener = await claimSocket(path);
  if (listener === undefined) {
    // A launch script kills the old panel just before it starts the new one, so the old one must prove that it lives.
    if (!((await attemptAsync(() => ask(path, {}, ANSWER_TIMEOUT_MS))) instanceof OsdError)) return undefined;
    listener = await claimSocket(path);
  }
  if (listener === undefined) return undefined;
  const fd = listener;
  const server = new RequestServer(fd, ({ refresh }) => ({
    found: typeof refresh === "string" && panel.refresh(refresh),
    names: panel.names(),
  }));
  return () => {
    server.close();
    close(fd);
  };
}

/** Asks every panel of this user, on any desktop, since a script that cron or udev starts knows of none. */
export async function refreshComponent(name: string): Promise<void> {
  const folder = runtimeFolder();
  const sockets = listFolder(folder).filter((each) => SOCKET_NAME.test(each));
  const paths = sockets.map((each) => `${folder}/${each}`).filter(isListening);
  if (paths.length === 0) throw new OsdError("command", "no panel is running");
  const results = await Promise.all(
    paths.map((path) => attemptAsync(() => ask(path, { refresh: name }, ANSWER_TIMEOUT_MS))),
  );
  const answers = results.filter((result): result is JsonMessage => !(result instanceof OsdError));
  if (answers.some(({ found }) => found)) return;
  if (answers.length < paths.length) throw new OsdError("command", "the panel does not answer");
  const names = [...new Set(answers.flatMap((answer) => answer.names).map(String))];
  const hint = didYouMean(name, names) || (names.length ? `; choose from ${names.join(", ")}` : "");
  throw new OsdError("argument", `the panel has no component ${quote(name)}${hint}`);
}
