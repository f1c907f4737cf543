import { cleanText } from "../input/clean.ts";
import { decodeFile } from "../input/decode.ts";
import { OsdError } from "../system/error.ts";
import { run } from "../system/run.ts";
import type { Environment, Origin } from "../system/spawn.ts";

export const DEFAULT_TIMEOUT = 5000;
/** Mixers translate what they print unless they are told not to. */
export const PLAIN_LOCALE: Environment = { LC_ALL: "C", LANGUAGE: "C" };

export interface Runner {
  timeout: number;
  debug(message: string): void;
  /** The process that asked, if it is not this one. */
  origin?: Origin;
}

export const DEFAULT_RUNNER: Runner = { timeout: DEFAULT_TIMEOUT, debug: () => undefined };

export interface Output {
  program: string;
  status: number;
  stdout: string;
  /** The first line of its standard error. */
  complaint: string;
}

function firstLine(text: string): string {
  return cleanText(/\S.{0,199}/.exec(text)?.[0] ?? "").trim();
}

export async function execute(argv: readonly string[], runner: Runner, environment?: Environment): Promise<Output> {
  runner.debug(`running ${JSON.stringify(argv)}`);
  const { status, stdout, stderr } = await run(argv, runner.timeout, environment, runner.origin);
  const output = {
    program: argv[0] ?? "",
    status,
    stdout: decodeFile(stdout).text,
    complaint: firstLine(decodeFile(stderr).text),
  };
  runner.debug(`it exited with ${status} and printed ${JSON.stringify(output.stdout.slice(0, 2000))}`);
  return output;
}

export function failureOf({ program, status, stdout, complaint }: Output): OsdError {
  const said = complaint || firstLine(stdout);
  return new OsdError(
    "command",
    `${program} ${status ? `failed with status ${status}` : "printed no value"}${said && `: ${said}`}`,
  );
}

export function succeeded(output: Output): Output {
  if (output.status !== 0) throw failureOf(output);
  return output;
}
