/** What went wrong, for programs that react to one kind of failure. */
export type OsdErrorCode = "argument" | "config" | "file" | "display" | "missing-library" | "command" | "closed";

/** A failure that a user can mend. Its message is one line that names the cause. */
export class OsdError extends Error {
  override readonly name: string = "OsdError";
  readonly code: OsdErrorCode;
  /** What a card says, where the message is too long for one. */
  declare readonly summary?: string;
  /** The failure is another program's, and shows on a plain card with this icon in place of the red one. */
  declare icon?: string;
  /** The disk, or its table of files, is full. */
  declare noRoom?: boolean;

  constructor(code: OsdErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

export type Warn = (message: string) => void;

/** Runs `work`, and returns a user's failure where it would have been thrown. Bugs still throw. */
export function attempt<T>(work: () => T): T | OsdError {
  try {
    return work();
  } catch (error) {
    if (error instanceof OsdError) return error;
    throw error;
  }
}

/** `attempt` for work that is awaited. */
export async function attemptAsync<T>(work: () => T | Promise<T>): Promise<T | OsdError> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof OsdError) return error;
    throw error;
  }
}

const MAX_REMEMBERED_WARNINGS = 100;

/** Passes each distinct message on once, and falls silent when a flood of input makes too many. */
export function warnOnce(warn: Warn): Warn {
  const seen = new Set<string>();
  return (message) => {
    if (seen.size >= MAX_REMEMBERED_WARNINGS || seen.has(message)) return;
    seen.add(message);
    warn(seen.size === MAX_REMEMBERED_WARNINGS ? `${message} (further warnings are not shown)` : message);
  };
}

/** Users' text for a message: on one line, short, and with no control characters. Raw bytes stay as they are. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  return `"${short.replace(/[^\udc80-\udcff]+/gu, (part: string) => JSON.stringify(part).slice(1, -1))}"`;
}
