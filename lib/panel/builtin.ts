/** The panel where there is no file, as `osd panel --print` gives it. */
export const BUILT_IN_PANEL: string = `# osd's panel. Save this as ~/.config/osd/panel.yml; a running panel follows each save.
height: 32
position: top
background: "#1c1c20e0"
border: { height: 1, color: "#55555ce0" }

defaults:
  foreground: "#ffffff"
  padding: 10
  fonts: [{ name: Sans, size: 10 }]

left:
  - { name: workspaces, padding: 6 }
  - { name: title, foreground: "#b4b4bb" }

center:
  - { name: clock, format: "%a %-d %b   <b>%H:%M</b>", markup: true }

right:
  - { name: volume, track: 48 }
  - { name: battery }
`;
