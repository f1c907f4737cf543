// Microphones that carry a tone, the filters that people put behind them, and a program that records.
import { closeSync, constants, existsSync, openSync, writeSync } from "node:fs";
import { defer, until } from "./process.ts";
import { pipeWire, pulseAudio } from "./sound.ts";

const RATE = 8000;

const wave = (length) => Int16Array.from({ length }, (_, at) => 9000 * Math.sin(at / 3));

/** Two minutes of one note, as a Sun audio file. */
function tone(me) {
  const path = `${me.home}/tone.au`;
  if (existsSync(path)) return path;
  const header = Buffer.from(Uint32Array.of(0x2e736e64, 24, -1, 3, RATE, 1).buffer).swap32();
  return me.file("tone.au", Buffer.concat([header, Buffer.from(wave(RATE * 120).buffer).swap16()]));
}

export async function pactl(me, ...words) {
  const { status, stdout, stderr } = await me.launch(["pactl", ...words], { input: "" }).done;
  if (status !== 0) throw new Error(`pactl ${words.join(" ")}: ${stderr}`);
  return stdout.trim();
}

export const load = (me, module, ...args) => pactl(me, "load-module", `module-${module}`, ...args);

export const appears = (me, kind, name) =>
  until(async () => (await pactl(me, "list", "short", `${kind}s`)).includes(`\t${name}\t`), `the ${kind} ${name}`);

export async function makeDefault(me, kind, name) {
  await appears(me, kind, name);
  await pactl(me, `set-default-${kind}`, name);
  await until(async () => (await pactl(me, `get-default-${kind}`)) === name, `${name} to be the default`);
}

/** Runs one of PipeWire's own modules in a process of its own, as a filter's user does. */
export function pipeWireModule(me, module, args) {
  const base = ["protocol-native", "client-node", "adapter"].map((name) => `{ name = libpipewire-module-${name} }`);
  const config = `context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert support.* = support/libspa-support }
    context.modules = [ ${base.join(" ")} { name = libpipewire-module-${module} args = { ${args} } } ]`;
  return me.launch(["pipewire", "-c", me.file(`${module}-${Bun.hash(args)}.conf`, config)]);
}

export const pipeWireNode = (me, properties) =>
  me.launch(["pw-cli", "create-node", "adapter", `{ ${properties} object.linger=true }`], { input: "" }).done;

/** PulseAudio's own sine source works in blocks of two seconds, which would make every check wait as long. */
async function pipeMicrophone(me, name) {
  const fifo = `${me.home}/${name}.fifo`;
  await load(me, "pipe-source", `source_name=${name} file=${fifo} format=s16le channels=1 rate=${RATE}`);
  const fd = openSync(fifo, constants.O_RDWR | constants.O_NONBLOCK);
  const began = performance.now();
  let written = 0;
  const timer = setInterval(() => {
    const due = Math.floor(((performance.now() - began) * RATE) / 1000) - written;
    written += due;
    try {
      writeSync(fd, wave(Math.min(due, RATE / 4)));
    } catch {
      // The pipe is full, since the server reads it only while somebody records.
    }
  }, 20);
  defer(() => {
    clearInterval(timer);
    closeSync(fd);
  });
}

/** Each starts a server with the sinks a and b. Its other functions add a source with the given name. */
export const RIGS = {
  PulseAudio: {
    start: (me) => pulseAudio(me, { source: false }),
    microphone: pipeMicrophone,
    echoCanceller: (me, name, from) =>
      load(
        me,
        "echo-cancel",
        `source_name=${name} sink_name=${name}_sink source_master=${from} sink_master=a aec_method=null`,
      ),
    filterChain: (me, name, from) => load(me, "virtual-source", `source_name=${name} master=${from}`),
  },
  PipeWire: {
    start: (me) => pipeWire(me, { source: false }),
    microphone: (me, name) =>
      me.launch([
        "pw-cat",
        "--playback",
        "--target=0",
        `--properties={ media.class=Audio/Source node.name=${name} node.description=${name} }`,
        tone(me),
      ]),
    echoCanceller: (me, name, from) =>
      pipeWireModule(
        me,
        "echo-cancel",
        `library.name = aec/libspa-aec-null capture.props = { target.object = ${from} } source.props = { node.name = ${name} }
        sink.props = { node.name = ${name}_sink } playback.props = { target.object = a }`,
      ),
    filterChain: (me, name, from) =>
      pipeWireModule(
        me,
        "filter-chain",
        `filter.graph = { nodes = [ { type = builtin name = copy label = copy } ] } audio.position = [ FL FR ]
        capture.props = { node.passive = true target.object = ${from} }
        playback.props = { node.name = ${name} media.class = Audio/Source }`,
      ),
  },
};

/** A third of a second of 16-bit samples. */
const WINDOW_BYTES = 2 * Math.floor(RATE / 3);

/** Records from the default source, or from a named one, as a call does. */
export function recorder(me, source) {
  const format = ["--raw", "--format=s16le", "--channels=1", `--rate=${RATE}`, "--latency-msec=30"];
  const parec = me.launch(["parec", ...format, ...(source ? [`--device=${source}`] : [])]);
  /** Waits for a whole window, recorded from now on, that passes the check. */
  const waitFor = (what, check) => {
    const start = parec.bytes.length;
    return until(
      () => parec.bytes.length >= start + WINDOW_BYTES && check(parec.bytes.subarray(-WINDOW_BYTES)),
      () => `${what} from ${source ?? "the default source"} (${parec.bytes.length} bytes) ${parec.stderr}`,
    );
  };
  return {
    hearsTone: () => waitFor("a tone", (bytes) => bytes.filter(Boolean).length > bytes.length / 2),
    hearsSilence: () => waitFor("silence", (bytes) => !bytes.some(Boolean)),
    stop: () => parec.stop(),
  };
}

/** Plays a tone on a sink until the test ends. */
export const playTone = (me, sink) => me.launch(["paplay", "--latency-msec=50", `--device=${sink}`, tone(me)]);
