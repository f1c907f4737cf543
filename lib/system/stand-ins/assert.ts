// What the executable holds in place of `node:assert`. dbus-native calls the module itself, which needs CommonJS.
module.exports = (holds: unknown): void => {
  if (!holds) throw new Error("assertion failed");
};
