# Every key of a panel in release 0.2. It has no i3bar stream, since those are now drawn as i3bar draws them.
height: 34
position: top
monitors:
  - { name: DP-1, fallback_names: [HDMI-1, screen] }
background: "#1c1c20e0"
border: { height: 2, color: "#55555c" }
defaults:
  fonts: [{ name: DejaVu Sans, size: 10 }, { description: Noto Color Emoji, size: 9 }]
  padding: 8
left:
  - { text: Apps, icon: info, on_click: ["true"], on_middle_click: ["true"], on_right_click: ["true"] }
  - { text: "<b>Bold</b> 🔔", markup: true, foreground: gold, width: 120, offset_x: 2, offset_y: -1 }
  - { name: unknown, component_options: { text: Other }, settings: { background: dot.png } }
  - { name: workspaces, focused: { background: "#8ab4f8" }, visible: { foreground: red }, urgent: { background: red } }
  - { name: title }
center:
  - { name: clock, format: "<i>%%</i>", markup: true, interval: 60000, border: { height: 3, color: "#00ff00" } }
  - { command: [echo, once], interval: 60000, timeout: 20000, icon: warning }
right:
  - { name: brightness, track: 48, step: 2, device: panel, on_scroll_up: ["true"], on_scroll_down: ["true"] }
  - { name: keyboard, icon: none }
  - { name: num }
  - { name: battery, low: 50 }
