import { STDOUT, write } from "../../lib/system/descriptors.ts";

/** False once nobody reads standard output. */
export function print(text: string): boolean {
  return write(STDOUT, text);
}

export function table(rows: readonly (readonly string[])[], indent: string = ""): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  const aligned = (row: readonly string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ");
  return rows.map((row) => `${indent}${aligned(row).trimEnd()}\n`).join("");
}

/** A table, or with `namesOnly` its first column, which completions read. */
export function printList(rows: readonly (readonly string[])[], namesOnly: boolean | undefined): void {
  print(table(namesOnly ? rows.map((row) => row.slice(0, 1)) : rows));
}

export const NAMES_OPTION = { names: { help: "Print only the names" } } as const;

export function wrap(text: string, width: number): string[] {
  return (
    text
      .replace(/\s+/g, " ")
      .trim()
      .match(new RegExp(`\\S.{0,${width - 1}}(?= |$)|\\S+`, "g")) ?? []
  );
}
