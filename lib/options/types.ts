// The kinds of value that options take.
import type { ValueType } from "./command.ts";

export const text = (name: string): ValueType<string> => ({ name, expects: "some text", parse: (typed) => typed });

export const file: ValueType<string> = {
  name: "FILE",
  expects: "a path",
  parse: (typed) => typed || undefined,
  complete: "files",
};

/** Older tools take the number that a word starts with, and 0 if there is none; scripts rely on that. */
export function decimal(name: string, low: number, high: number): ValueType<number> {
  return {
    name,
    expects: `a number from ${low} to ${high}`,
    parse: (typed, classic) => {
      const [, digits = classic ? "0" : undefined, rest = ""] =
        /^\s*([+-]?(?:\d+(?:[.,]\d*)?|\.\d+))(.*)$/s.exec(typed) ?? [];
      const value = Number(digits?.replace(",", "."));
      return value >= low && value <= high && (classic || /^%?\s*$/.test(rest)) ? value : undefined;
    },
  };
}

export function integer(name: string, low: number, high: number): ValueType<number> {
  const type = decimal(name, low, high);
  return {
    ...type,
    parse: (typed, classic) => {
      const value = type.parse(typed, classic);
      return value && Math.trunc(value);
    },
  };
}

export const milliseconds: ValueType<number> = integer("MS", 0, 2 ** 31 - 1);

export function choice<const Choice extends string>(...choices: Choice[]): ValueType<Choice> {
  return {
    name: choices.join("|"),
    expects: `one of ${choices.join(", ")}`,
    parse: (typed) => choices.find((each) => each === typed.toLowerCase().replace("centre", "center")),
    complete: choices,
  };
}

export const styleName: ValueType<string> = { ...text("STYLE"), complete: { namesFrom: "styles" } };
