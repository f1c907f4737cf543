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

export interface ProgramResult {
  program: string;
  status: number;
  stdout: string;
  /** The first line of its standard error. */
  errorLine: string;
}

function firstLine(text: string): string {
  return cleanText(/\S.{0,199}/.exec(text)?.[0] ?? "").trim();
}

export async function execute(
  argv: readonly string[],
  runner: Runner,
  environment?: Environment,
): Promise<ProgramResult> {
  runner.debug(`running ${JSON.stringify(argv)}`);
  const { status, stdout, stderr } = await run(argv, runner.timeout, environment, runner.origin);
  const output = {
    program: argv[0] ?? "",
    status,
    stdout: decodeFile(stdout).text,
    errorLine: firstLine(decodeFile(stderr).text),
  };
  runner.debug(`it exited with ${status} and printed ${JSON.stringify(output.stdout.slice(0, 2000))}`);
  return output;
}

export function failureOf({ program, status, stdout, errorLine }: ProgramResult): OsdError {
  const printed = errorLine || firstLine(stdout);
  return new OsdError(
    "command",
    `${program} ${status ? `failed with status ${status}` : "printed no value"}${printed && `: ${printed}`}`,
  );
}

export function succeeded(output: ProgramResult): ProgramResult {
  if (output.status !== 0) throw failureOf(output);
  return output;
}
