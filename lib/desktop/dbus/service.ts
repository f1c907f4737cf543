// One object on a bus: every call to it gets an answer.
import { attempt, OsdError } from "../../system/error.ts";
import { readFile } from "../../system/files.ts";
import type { Bus } from "./bus.ts";
import { type BusMessage, ERROR, METHOD_CALL, METHOD_RETURN, NO_REPLY_EXPECTED, SIGNAL } from "./wire.ts";

/** The type of each argument, by its name. */
type Arguments = Record<string, string>;

interface Method {
  takes?: Arguments;
  gives?: Arguments;
  /** Called only with the arguments that `takes` declares. An OsdError becomes an error reply. */
  run(...body: never[]): unknown[];
}

export interface Interface {
  name: string;
  methods: Record<string, Method>;
  signals?: Record<string, Arguments>;
}

const STANDARD = "org.freedesktop.DBus";
const signatureOf = (list: Arguments = {}): string => Object.values(list).join("");

function describe({ name, methods, signals = {} }: Interface): string[] {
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
/** Proxies ask for these as soon as they are made. */
const NO_PROPERTIES: Interface = {
  name: `${STANDARD}.Properties`,
  methods: { GetAll: { takes: { interface: "s" }, gives: { properties: "a{sv}" }, run: () => [[]] } },
};

export class Service {
  private readonly bus: Bus;
  private readonly path: string;
  private readonly own: Interface;
  /** Signals that a call sets off follow its reply, which may be what tells the caller to listen. */
  private deferred: BusMessage[] | undefined;

  constructor(bus: Bus, path: string, own: Interface) {
    this.bus = bus;
    this.path = path;
    this.own = own;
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

  emit(member: string, ...body: unknown[]): void {
    const signature = signatureOf(this.own.signals?.[member]);
    const signal = { type: SIGNAL, path: this.path, interface: this.own.name, member, signature, body };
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
      ...(path === this.path ? [this.own, NO_PROPERTIES] : []),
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
    if (result instanceof OsdError) return error("Failed", result.message);
    return { type: METHOD_RETURN, signature: signatureOf(method.gives), body: result };
  }
}
