// One object on a bus: every call to it gets an answer.
import { attempt, OsdError } from "../../system/error.ts";
import { readFile } from "../../system/files.ts";
import { after, type Cancel } from "../../system/loop.ts";
import type { Bus } from "./bus.ts";
import { type BusMessage, ERROR, METHOD_CALL, METHOD_RETURN, NO_REPLY_EXPECTED, SIGNAL } from "./wire.ts";

/** The type of each argument, by its name. */
type Arguments = Record<string, string>;

interface Method {
  takes?: Arguments;
  gives?: Arguments;
  /** Called only with the arguments that `takes` declares. An OsdError becomes an error reply. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a method that gives nothing may be any function without a result
  run(...body: never[]): unknown[] | void;
}

interface Property {
  type: "b" | "u";
  get(): boolean | number;
  set?(value: never): void;
}

export interface Interface {
  name: string;
  methods: Record<string, Method>;
  signals?: Record<string, Arguments>;
  properties?: Record<string, Property>;
}

const STANDARD = "org.freedesktop.DBus";
/** Changes of properties are announced at most this often. */
const ANNOUNCE_MS = 50;
const signatureOf = (list: Arguments = {}): string => Object.values(list).join("");

function describe({ name, methods, signals = {}, properties = {} }: Interface): string[] {
  const args = (list: Arguments = {}, direction: string = ""): string =>
    Object.entries(list)
      .map(([arg, type]) => `<arg name="${arg}" type="${type}"${direction && ` direction="${direction}"`}/>`)
      .join("");
  return [
    `<interface name="${name}">`,
    ...Object.entries(methods).map(
      ([member, { takes, gives }]) => `<method name="${member}">${args(takes, "in")}${args(gives, "out")}</method>`,
    ),
    ...Object.entries(signals).map(([member, list]) => `<signal name="${member}">${args(list)}</signal>`),
    ...Object.entries(properties).map(
      ([member, { type, set }]) => `<property name="${member}" type="${type}" access="${set ? "readwrite" : "read"}"/>`,
    ),
    "</interface>",
  ];
}

const machineId = (): string[] => [
  readFile("/etc/machine-id", 2 ** 20)
    .toString()
    .trim(),
];
const PEER: Interface = {
  name: `${STANDARD}.Peer`,
  methods: { Ping: { run: () => [] }, GetMachineId: { gives: { id: "s" }, run: machineId } },
};

const valuesOf = ({ properties = {} }: Interface): [name: string, variant: [string, unknown]][] =>
  Object.entries(properties).map(([name, { type, get }]) => [name, [type, get()]]);

function propertiesInterface(interfaces: readonly Interface[]): Interface {
  const find = (owner: string, name: string): Property => {
    const { properties = {} } = interfaces.find((each) => each.name === owner) ?? {};
    const property = Object.hasOwn(properties, name) ? properties[name] : undefined;
    if (!property) throw new OsdError("argument", `there is no property ${name} here`);
    return property;
  };
  const get = (owner: string, name: string): unknown[] => [[find(owner, name).type, find(owner, name).get()]];
  const set = (owner: string, name: string, value: never): void => {
    const property = find(owner, name);
    if (!property.set) throw new OsdError("argument", `${name} cannot be set`);
    if (typeof value !== typeof property.get()) throw new OsdError("argument", `${name} has the type ${property.type}`);
    property.set(value);
  };
  const getAll = (owner: string): unknown[] => [interfaces.filter(({ name }) => name === owner).flatMap(valuesOf)];
  return {
    name: `${STANDARD}.Properties`,
    methods: {
      Get: { takes: { interface: "s", name: "s" }, gives: { value: "v" }, run: get },
      Set: { takes: { interface: "s", name: "s", value: "v" }, run: set },
      GetAll: { takes: { interface: "s" }, gives: { properties: "a{sv}" }, run: getAll },
    },
    signals: { PropertiesChanged: { interface: "s", changed: "a{sv}", invalidated: "as" } },
  };
}

export class BusObject {
  private readonly bus: Bus;
  private readonly path: string;
  private readonly own: readonly Interface[];
  private readonly properties: Interface;
  /** For each interface, the values of its properties that were last announced. */
  private announced: ReturnType<typeof valuesOf>[];
  private cancelAnnouncement: Cancel | undefined;
  /** Signals that a call sets off follow its reply, which may be what tells the caller to listen. */
  private deferred: BusMessage[] | undefined;

  constructor(bus: Bus, path: string, own: readonly Interface[]) {
    this.bus = bus;
    this.path = path;
    this.own = own;
    this.properties = propertiesInterface(own);
    this.announced = own.map(valuesOf);
  }

  /** Takes what `Bus.listen` hands over. */
  answer(call: BusMessage): void {
    if (call.type !== METHOD_CALL) return;
    const signals: BusMessage[] = [];
    this.deferred = signals;
    const reply = this.replyTo(call);
    this.deferred = undefined;
    if (!((call.flags ?? 0) & NO_REPLY_EXPECTED))
      this.bus.send({ ...reply, replySerial: call.serial, destination: call.sender });
    for (const signal of signals) this.bus.send(signal);
  }

  /** Call it when a property may have changed. */
  announceChangesSoon(): void {
    this.cancelAnnouncement ??= after(ANNOUNCE_MS, () => {
      const before = this.announced;
      this.cancelAnnouncement = undefined;
      this.announced = this.own.map(valuesOf);
      for (const [index, { name }] of this.own.entries()) {
        const changed = this.announced[index]?.filter(([, [, value]], at) => before[index]?.[at]?.[1][1] !== value);
        if (changed?.length) this.emit(this.properties, "PropertiesChanged", name, changed, []);
      }
    });
  }

  close(): void {
    this.cancelAnnouncement?.();
  }

  emit({ name, signals }: Interface, member: string, ...body: unknown[]): void {
    const signature = signatureOf(signals?.[member]);
    const signal = { type: SIGNAL, path: this.path, interface: name, member, signature, body };
    if (this.deferred) this.deferred.push(signal);
    else this.bus.send(signal);
  }

  /** The paths above ours name the next step down, so that a bus browser finds us. */
  private interfacesAt(path: string): Interface[] {
    const above = path === "/" ? path : `${path}/`;
    const child = this.path.startsWith(above) ? this.path.slice(above.length).split("/")[0] : undefined;
    const xml = (): string[] => [
      ["<node>", ...all.flatMap(describe), ...(child ? [`<node name="${child}"/>`] : []), "</node>"].join("\n"),
    ];
    const all: Interface[] = [
      ...(path === this.path ? [...this.own, this.properties] : []),
      PEER,
      { name: `${STANDARD}.Introspectable`, methods: { Introspect: { gives: { xml: "s" }, run: xml } } },
    ];
    return all;
  }

  private replyTo({ path = "", interface: named, member = "", signature = "", body, fault }: BusMessage): BusMessage {
    const error = (name: string, reason: string): BusMessage => ({
      type: ERROR,
      errorName: `${STANDARD}.Error.${name}`,
      signature: "s",
      body: [reason],
    });
    const method = this.interfacesAt(path).find(
      ({ name, methods }) => (named ?? name) === name && Object.hasOwn(methods, member),
    )?.methods[member];
    if (!method) return error(path === this.path ? "UnknownMethod" : "UnknownObject", `there is no ${member} here`);
    const wanted = signatureOf(method.takes);
    if (signature !== wanted) return error("InvalidArgs", `${member} takes (${wanted}), not (${signature})`);
    if (fault) return error("LimitsExceeded", `the message was not read: ${fault}`);
    const result = attempt(() => method.run(...(body as never[])));
    if (result instanceof OsdError) return error(result.code === "argument" ? "InvalidArgs" : "Failed", result.message);
    return { type: METHOD_RETURN, signature: signatureOf(method.gives), body: result ?? [] };
  }
}
