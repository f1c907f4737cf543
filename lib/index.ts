/** The library: everything that is exported here is supported for good. See docs/library.md. */

export { Bar } from "./api/bar.ts";
export { Config } from "./api/config.ts";
export type {
  ConfigOptions,
  ConfigSetOptions,
  ConfigType,
  ConfigWriteOptions,
  IntegerFormat,
} from "./api/config-types.ts";
export { Control, type ControlLevel, type ControlOptions } from "./api/control.ts";
export { parseLibconfig, stringifyLibconfig } from "./api/libconfig.ts";
export { loadPanel } from "./api/load-panel.ts";
export { listMonitors, renderPng, showMessage } from "./api/one-shot.ts";
export type { Panel } from "./api/panel.ts";
export type {
  PanelBackground,
  PanelBorder,
  PanelButton,
  PanelCell,
  PanelComponent,
  PanelOptions,
  PanelState,
} from "./api/panel-types.ts";
export { TextDisplay } from "./api/text-display.ts";
export type {
  BarDetails,
  BarOptions,
  ConfigGroup,
  ConfigValue,
  DisplayOptions,
  MonitorInfo,
  PngOptions,
  TextOptions,
} from "./api/types.ts";
export { ConfigError } from "./formats/tree.ts";
export { OsdError, type OsdErrorCode } from "./system/error.ts";
