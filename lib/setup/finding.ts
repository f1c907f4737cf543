export interface Finding {
  /** A `note` is something missing that not everyone needs. */
  state: "ok" | "note" | "problem";
  topic: string;
  text: string;
  fix?: string;
}

export const ok = (topic: string, text: string): Finding => ({ state: "ok", topic, text });
export const note = (topic: string, text: string, fix?: string): Finding => ({ state: "note", topic, text, fix });
export const problem = (topic: string, text: string, fix: string): Finding => ({ state: "problem", topic, text, fix });
