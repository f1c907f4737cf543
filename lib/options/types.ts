// The kinds of value that options take.
import { asText } from "../input/decode.ts";
import { MILLISECONDS } from "../input/ranges.ts";
import type { ValueType } from "./option.ts";

export const text = (name: string): ValueType<string> => ({ name, expects: "some text", parse: asText });

export const file: ValueType<string> = {
  name: "FILE",
  expects: "a path",
  parse: (typed) => typed || undefined,
  complete: "files",
};

/** In lenient mode, as with `atof`, text after the number is ignored and no number at all is 0. */
export function decimal(name: string, low: number, high: number): ValueType<number> {
  return {
    name,
    expects: `a number from ${low} to ${high}`,
    parse: (typed, lenient) => {
      const [, digits = lenient ? "0" : undefined, rest = ""] =
        /^\s*([+-]?(?:\d+(?:[.,]\d*)?|\.\d+))(.*)$/s.exec(typed) ?? [];
      const value = Number(digits?.replace(",", "."));
      return value >= low && value <= high && (lenient || /^%?\s*$/.test(rest)) ? value : undefined;
    },
  };
}

export function integer(name: string, low: number, high: number): ValueType<number> {
  const type = decimal(name, low, high);
  return {
    ...type,
    parse: (typed, lenient) => {
      const value = type.parse(typed, lenient);
      return value && Math.trunc(value);
    },
  };
}

export const milliseconds: ValueType<number> = integer("MS", ...MILLISECONDS);

export function choice<const Choice extends string>(...choices: Choice[]): ValueType<Choice> {
  return {
    name: choices.join("|"),
    expects: `one of ${choices.join(", ")}`,
    parse: (typed) => choices.find((each) => each === typed.toLowerCase().replace("centre", "center")),
    complete: choices,
  };
}

export const styleName: ValueType<string> = { ...text("STYLE"), complete: { namesFrom: "styles" } };
