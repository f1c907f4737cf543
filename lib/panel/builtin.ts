/** The panel where there is no file, as `osd panel --print` gives it. */
export const BUILT_IN_PANEL: string = `# osd's panel. Save this as ~/.config/osd/panel.yml; a running panel follows each save.
height: 32
position: top
background: "theme:background"
border: { height: 1, color: "theme:border" }

defaults:
  foreground: "theme:foreground"
  padding: 10

left:
  - { name: workspaces, padding: 6 }
  - { name: mode, padding: 6 }
  - { name: title, foreground: "theme:muted_text" }

center:
  - { name: clock, format: "%a %-d %b   <b>%H:%M</b>", markup: true }

right:
  # - { name: cpu }
  # - { name: memory }
  # - { name: temperature }
  # - { name: disk, format: "{free}" }
  # - { name: network }
  - { name: layout, always: false }
  - { name: notices, always: false }
  - { name: volume, track: 48, format: "{percent}%" }
  - { name: battery, format: "{percent}%" }
`;
