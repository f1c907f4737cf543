// Debian's libconfig, as the judge of what we write.
import { dlopen, ptr, read } from "bun:ffi";

const of = (returns, ...more) => ({ args: ["ptr", ...more], returns });
const { symbols: c } = dlopen("libconfig.so.9", {
  config_init: of("void"),
  config_destroy: of("void"),
  config_read_string: of("i32", "ptr"),
  config_setting_length: of("i32"),
  config_setting_get_elem: of("ptr", "i32"),
  config_setting_get_int64: of("i64"),
  config_setting_get_float: of("f64"),
  config_setting_get_bool: of("i32"),
  config_setting_get_string: of("ptr"),
});

function bytesAt(address) {
  let bytes = "";
  for (let at = 0; address && read.u8(address, at); at++) bytes += String.fromCharCode(read.u8(address, at));
  return bytes;
}

function plain(setting) {
  const children = () =>
    Array.from({ length: c.config_setting_length(setting) }, (_, at) => c.config_setting_get_elem(setting, at));
  const type = ["", "group", "integer", "integer", "float", "string", "boolean"][read.i16(setting, 8)];
  if (type === "group") return Object.fromEntries(children().map((each) => [bytesAt(read.ptr(each)), plain(each)]));
  if (type === "integer") return c.config_setting_get_int64(setting);
  if (type === "float") return c.config_setting_get_float(setting);
  if (type === "string") return bytesAt(c.config_setting_get_string(setting));
  return type === "boolean" ? c.config_setting_get_bool(setting) !== 0 : children().map(plain);
}

/** Integers come as bigints, and strings with one character for each byte. Throws if it rejects the text. */
export function readByLibconfig(text) {
  const config = new Uint8Array(512);
  c.config_init(config);
  const accepted = c.config_read_string(config, Buffer.concat([Buffer.from(text), Buffer.of(0)]));
  const values = accepted && plain(read.ptr(ptr(config)));
  c.config_destroy(config);
  if (!accepted) throw new Error(`libconfig rejects:\n${text}`);
  return values;
}
