// Text that is copied from a web page or a word processor brings characters that look right and are not.

const LOOKALIKES: [pattern: RegExp, name: string, plain: string][] = [
  [/[\u00a0\u2007\u202f]/, "a no-break space", "a plain space"],
  [/[\u2000-\u200a\u205f\u3000]/, "a typographic space", "a plain space"],
  [/[\u00ad\u200b-\u200f\u2028-\u202e\u2060\ufeff]/, "an invisible character", "nothing"],
  [/[“”„‟″«»＂]/, "a curly quote", 'a straight "'],
  [/[‘’‚‛′]/, "a curly quote", "a straight one"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "a plain -"],
  [/[\uff01-\uff5e]/, "a full-width character", "its ASCII form"],
];

/** Names the first such character in a text, as the end of a message; empty if there is none. */
export function lookalikeIn(text: string): string {
  for (const [char] of text.matchAll(/\P{ASCII}/gu)) {
    const [, name, plain] = LOOKALIKES.find(([pattern]) => pattern.test(char)) ?? [];
    const code = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    if (name) return `; there is ${name} (U+${code}) where ${plain} belongs`;
  }
  return "";
}
