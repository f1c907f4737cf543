// The opcodes of the few requests and events that we use, by interface.

export const DISPLAY = { id: 1, sync: 0, getRegistry: 1, onError: 0, onDeleteId: 1 } as const;
export const REGISTRY = { bind: 0, onGlobal: 0, onGlobalRemove: 1 } as const;
export const COMPOSITOR = { createSurface: 0, createRegion: 1 } as const;
export const REGION = { destroy: 0, add: 1 } as const;
export const SHM = { createPool: 0, argb8888: 0 } as const;
export const POOL = { createBuffer: 0, destroy: 1 } as const;
export const BUFFER = { destroy: 0 } as const;
export const SURFACE = {
  destroy: 0,
  attach: 1,
  damage: 2,
  frame: 3,
  setInputRegion: 5,
  commit: 6,
  setBufferScale: 8,
  onEnter: 0,
} as const;
export const OUTPUT = {
  release: 0,
  onGeometry: 0,
  onMode: 1,
  onDone: 2,
  onScale: 3,
  onName: 4,
  onDescription: 5,
} as const;
export const XDG_OUTPUT_MANAGER = { getXdgOutput: 1 } as const;
export const XDG_OUTPUT = { destroy: 0, onPosition: 0, onSize: 1, onDone: 2, onName: 3, onDescription: 4 } as const;
export const VIEWPORTER = { getViewport: 1 } as const;
export const VIEWPORT = { destroy: 0, setDestination: 2 } as const;
export const LAYER_SHELL = { getLayerSurface: 0, backgroundLayer: 0, topLayer: 2, overlayLayer: 3 } as const;
export const LAYER_SURFACE = {
  setSize: 0,
  setAnchor: 1,
  setExclusiveZone: 2,
  setMargin: 3,
  ackConfigure: 6,
  destroy: 7,
  onConfigure: 0,
  onClosed: 1,
} as const;
export const SEAT = { getPointer: 0, release: 3, onCapabilities: 0, hasPointer: 1 } as const;
export const POINTER = {
  setCursor: 0,
  release: 1,
  onEnter: 0,
  onLeave: 1,
  onMotion: 2,
  onButton: 3,
  onAxis: 4,
  onFrame: 5,
  onAxisStop: 7,
  onAxisDiscrete: 8,
  pressed: 1,
  vertical: 0,
} as const;
export const CURSOR_SHAPES = { getPointer: 1 } as const;
export const CURSOR_SHAPE = { destroy: 0, setShape: 1, arrow: 1 } as const;
export const ACTIVATION = { getToken: 1 } as const;
export const ACTIVATION_TOKEN = { setSerial: 0, setSurface: 2, commit: 3, destroy: 4 } as const;
export const LOCK_NOTIFIER = { getNotification: 1 } as const;
export const LOCK_NOTIFICATION = { onLocked: 0, onUnlocked: 1 } as const;
export const ANCHOR = { top: 1, bottom: 2, left: 4, right: 8 } as const;
