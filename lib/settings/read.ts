// Readers that turn nodes into typed settings, and say what is wrong with those that do not fit.

import { parseDocument } from "../formats/load.ts";
import { asSaved } from "../formats/source.ts";
import { ConfigError, type Group, isScalar, type Node, type Position } from "../formats/tree.ts";
import { lookalikeIn } from "../input/lookalikes.ts";
import { MILLISECONDS } from "../input/ranges.ts";
import { closestWord, didYouMean } from "../input/suggest.ts";
import { type Color, parseColor } from "../render/color.ts";
import { attempt, OsdError, quote } from "../system/error.ts";

export interface Problem {
  /**
   * A `typo` is an unknown key that is close to a known one: a running program goes on, and a check fails. A `warning`
   * is any other ignored setting. A `note` is a valid setting that may surprise, and only a check makes one.
   */
  severity: "error" | "typo" | "warning" | "note";
  /** The file and line, then the reason. */
  message: string;
  /** The message without its file and line. */
  reason: string;
  file?: string;
  /** Absent for a problem with the whole file. */
  line?: number;
  /** What the user can do about it. */
  fix?: string;
  /** The key whose value does not fit, or the known key that a misspelt one is closest to. */
  key?: string;
  /** A key is missing, which the next edit may add. */
  unfinished?: boolean;
  /** The value of a key that is not known, and its name. */
  stray?: Node;
  strayName?: string;
}

export const isFault = ({ severity }: Problem): boolean => severity === "error" || severity === "typo";

export function describe({ severity, message, fix }: Problem): string {
  const text = severity === "warning" ? `${message} (ignored)` : message;
  return fix ? `${text}${text.endsWith("?") ? "" : ";"} ${fix}` : text;
}

export function problemAt(severity: Problem["severity"], { file, line }: Position, reason: string): Problem {
  return { severity, message: `${file}:${line}: ${reason}`, reason, file, line };
}

export function problemFrom(error: Error): Problem {
  if (error instanceof ConfigError) return problemAt("error", error, error.reason);
  return { severity: "error", message: error.message, reason: error.message };
}

export function report(problems: Problem[], severity: Problem["severity"], at: Position, reason: string): void {
  problems.push(problemAt(severity, at, reason));
}

/** Runs `work`, and turns its failure into a problem. */
export function reporting<T>(problems: Problem[], work: () => T): T | undefined {
  const result = attempt(work);
  if (!(result instanceof OsdError)) return result;
  problems.push(problemFrom(result));
  return undefined;
}

/** A file's tree, in whatever format. A syntax error throws; a likely mistake that the format allows is reported. */
export function treeOf(text: string, file: string, problems: Problem[], onInclude?: (path: string) => void): Group {
  const { root, remarks = [] } = parseDocument(text, file, onInclude);
  for (const remark of remarks) report(problems, "typo", remark, remark.message);
  return root;
}

/** Thrown by a reader. Its message says what was expected. */
export class Unfit extends Error {
  readonly severity: Problem["severity"];

  constructor(expected: string, severity: Problem["severity"] = "error") {
    super(expected);
    this.severity = severity;
  }
}

/** `current` is the value so far, which a group changes only in part. */
export type Reader<T> = ((node: Node, current: T, problems: Problem[]) => T) & { info?: KeyInfo };
export type Readers<T> = { [Key in keyof T]?: Reader<T[Key]> };

/** What the man pages say about a key. */
export interface KeyInfo {
  help?: string;
  /** As a user would write it, or in words. Needed only where the table's defaults do not give it. */
  default?: string;
  /** Needed only where the reader's own "must be ..." is not the whole truth. */
  type?: string;
  /** The keys of a group, or of each group in a list. `record` and `listOf` fill these in. */
  keys?: object;
  /** The values that each group in a list starts from. */
  defaults?: object;
}

/** Declares a key: its reader, and its sentence in the man page. */
export function key<Read extends (...parts: never[]) => unknown>(read: Read, help: string, more?: KeyInfo): Read {
  const info = { ...(read as { info?: KeyInfo }).info, help, ...more };
  return Object.assign((...parts: never[]) => read(...parts), { info }) as unknown as Read;
}

/** Keys match in any letter case, with or without `_` and `-`, and in either spelling of colour. */
export const keyOf = (name: string): string => name.toLowerCase().replace(/[_-]/g, "").replace("colour", "color");

/** A property as users write it: `iconSize` is `icon_size`. */
export const spelt = (property: string): string => property.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

/** A group's setting in any spelling. Of two spellings the last counts, as in `record`. */
export function settingIn(group: Node, name: string): Node | undefined {
  if (group.kind !== "group") return undefined;
  return [...group.entries].findLast(([written]) => keyOf(written) === keyOf(name))?.[1];
}

function reportUnknown(problems: Problem[], node: Node, name: string, known: readonly string[]): void {
  const hint = lookalikeIn(name) || didYouMean(name, known);
  const problem = problemAt(hint ? "typo" : "warning", node, `unknown key ${quote(name)}${hint}`);
  problems.push({ ...problem, stray: node, strayName: name, key: closestWord(name, known) });
}

/** Reads one value; one that does not fit is reported, and `current` stays. */
export function readValue<T>(read: Reader<T>, name: string, node: Node, current: T, problems: Problem[]): T {
  try {
    return read(node, current, problems);
  } catch (error) {
    if (!(error instanceof Unfit)) throw error;
    const found = !isScalar(node)
      ? `a ${node.kind === "group" ? "group" : "list"}`
      : node.kind === "string"
        ? quote(node.value)
        : node.value;
    const hint = node.kind === "string" ? lookalikeIn(node.value) : "";
    const reason = `${name} must be ${error.message}, not ${found}${hint}`;
    problems.push({ ...problemAt(error.severity, node, reason), key: name });
    return current;
  }
}

/** A group, read key by key over what was there. `other` takes the keys that no reader has. */
export function record<T extends object>(
  readers: Readers<T>,
  other?: (name: string, node: Node, problems: Problem[]) => boolean,
): Reader<T> {
  const readGroup: Reader<T> = (node, current, problems) => {
    if (node.kind !== "group") throw new Unfit("a group of settings");
    const properties = Object.keys(readers) as (keyof T & string)[];
    const result = { ...current };
    for (const [name, child] of node.entries) {
      const wanted = keyOf(name);
      const property = properties.find((each) => each.toLowerCase() === wanted);
      const read = property && readers[property];
      if (property && read) {
        const value = readValue(read, name, child, result[property], problems);
        if (value !== undefined || result[property] !== undefined) result[property] = value;
      } else if (!other?.(name, child, problems)) reportUnknown(problems, child, name, properties.map(spelt));
    }
    return result;
  };
  return Object.assign(readGroup, { info: { keys: readers } });
}

/** A list of groups, each read over a fresh value. Those that `complete` gives nothing for are left out. */
export function listOf<Draft, T>(
  read: Reader<Draft>,
  fresh: Draft,
  complete: (draft: Draft, node: Node, problems: Problem[]) => T | undefined,
): Reader<T[]> {
  const readList: Reader<T[]> = (node, _current, problems) => {
    if (isScalar(node)) throw new Unfit("a list of groups");
    return (node.kind === "group" ? [node] : node.items).flatMap((item) => {
      const draft = readValue(read, "each entry", item, fresh, problems);
      return (item.kind === "group" ? complete(draft, item, problems) : undefined) ?? [];
    });
  };
  return Object.assign(readList, {
    info: { type: "a list of groups", keys: read.info?.keys, defaults: fresh as object },
  });
}

/** Says that a group lacks a key. */
export function lacks(problems: Problem[], node: Node, what: string): undefined {
  problems.push({ ...problemAt("error", node, `this entry needs ${what}`), unfinished: true });
  return undefined;
}

export function text(node: Node): string {
  if (node.kind !== "string") throw new Unfit("a string");
  return node.value;
}

/** A string, or a number taken as one. */
export function word(node: Node): string {
  if (isScalar(node) && node.bare !== undefined) return node.bare;
  return node.kind === "integer" || node.kind === "float" ? String(node.value) : text(node);
}

export function words(node: Node): string[] {
  if (isScalar(node) || node.kind === "group" || !node.items.every(isScalar)) throw new Unfit("a list of strings");
  return node.items.map(word);
}

/** Words to hand to a program. */
export const programWords = (node: Node): string[] => words(node).map((each) => asSaved(node.file, each));

export function flag(node: Node): boolean {
  if (node.kind !== "boolean") throw new Unfit("true or false");
  return node.value;
}

export function number(low: number, high: number): (node: Node) => number {
  return (node) => {
    const written = isScalar(node) && node.kind !== "boolean" && String(node.value).trim() !== "";
    const value = written ? Number(node.value) : Number.NaN;
    if (value >= low && value <= high) return value;
    throw new Unfit(`a number from ${low} to ${high}`);
  };
}

export function whole(low: number, high: number): (node: Node) => number {
  return (node) => Math.trunc(number(low, high)(node));
}

export const milliseconds: (node: Node) => number = whole(...MILLISECONDS);

export function oneOf<const Choice extends string>(...choices: Choice[]): (node: Node) => Choice {
  return (node) => {
    const chosen = choices.find((choice) => node.kind === "string" && node.value.trim().toLowerCase() === choice);
    if (chosen === undefined) throw new Unfit(`one of ${choices.join(", ")}`);
    return chosen;
  };
}

/** A string that `parse` understands. */
export function parsed<T>(parse: (text: string) => T | undefined, expected: string): (node: Node) => T {
  return (node) => {
    const value = isScalar(node) ? parse(String(node.value)) : undefined;
    if (value === undefined) throw new Unfit(expected);
    return value;
  };
}

export const color: (node: Node) => Color = parsed(parseColor, 'a colour such as "#ff8800", "#ff880080" or "orange"');
