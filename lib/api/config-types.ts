/** How settings are written. Each is one of libconfig's writer options. */
export interface ConfigWriteOptions {
  /** Spaces for each level, from 0 to 15; 0 is one tab. 2 by default. */
  tabWidth?: number;
  /** End each setting with `;`. True by default. */
  semicolons?: boolean;
  /** `name : { … }` in place of `name = { … }`. */
  colonForGroups?: boolean;
  /** `name : 1` in place of `name = 1`. */
  colonForValues?: boolean;
  /** Put a group's `{` on the line after its name. */
  braceOnNewLine?: boolean;
  /** Round floats to this many digits after the point, from 0 to 17. By default, no digit is lost. */
  floatPrecision?: number;
  /** False never writes an exponent. True makes `floatPrecision` count significant digits. */
  scientific?: boolean;
  /** For integers with no format of their own. */
  defaultFormat?: "decimal" | "hex";
}

/** The writer options apply to the settings that are added or changed. */
export interface ConfigOptions extends ConfigWriteOptions {
  /** Names the text in errors, and is where `save()` writes. */
  file?: string;
  /** The folder of relative `@include` paths. By default, that of the including file. */
  includeDir?: string;
  /** Turns an `@include` path into the files that it stands for, as for a wildcard. */
  include?: (path: string) => string | string[];
  /** A repeated name replaces the earlier setting and is no error. */
  allowOverrides?: boolean;
  /** Typed look-ups convert between integers and floats. */
  autoConvert?: boolean;
}

export type ConfigType = "int" | "int64" | "float" | "boolean" | "string" | "array" | "list" | "group";

export type IntegerFormat = "decimal" | "hex" | "binary" | "octal";

/** By default, a value takes the type and format of the one that it replaces. */
export interface ConfigSetOptions {
  /** What JavaScript cannot say: that 1 is a float, or that [1, 2] is a list. A number type applies to each item too. */
  type?: "int" | "int64" | "float" | "array" | "list";
  format?: IntegerFormat;
}
