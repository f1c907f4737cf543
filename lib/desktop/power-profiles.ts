// The machine's power profile, from power-profiles-daemon or a service that stands in for it, such as tuned-ppd.
import { OsdError } from "../system/error.ts";
import { type Bus, type BusCall, BusError, busCall } from "./dbus/bus.ts";

export interface PowerProfiles {
  /** The bus name that answered. */
  service: string;
  active: string;
  /** From the most frugal to the fastest. */
  available: string[];
}

/** Version 0.20 added the first name and kept the second. Each is also the interface's name. */
const SERVICES = ["org.freedesktop.UPower.PowerProfiles", "net.hadess.PowerProfiles"];
const pathOf = (service: string): string => `/${service.replaceAll(".", "/")}`;

function propertyCall(service: string, member: string, signature: string, ...more: unknown[]): BusCall {
  // Starting the service would stop TLP, whose unit conflicts with it.
  const address = { destination: service, path: pathOf(service), autoStart: false };
  return { ...address, interface: "org.freedesktop.DBus.Properties", member, signature, body: [service, ...more] };
}

/** Undefined while the service is not running. */
export async function readPowerProfiles(bus: Bus): Promise<PowerProfiles | undefined> {
  const replies = await bus.callAll(SERVICES.map((service) => propertyCall(service, "GetAll", "s")));
  for (const [index, reply] of replies.entries()) {
    if (reply instanceof BusError) continue;
    const { ActiveProfile, Profiles } = Object(reply[0]) as Record<string, unknown>;
    const available = (Array.isArray(Profiles) ? Profiles : []).map((profile) => String(Object(profile).Profile));
    if (typeof ActiveProfile === "string") return { service: SERVICES[index] ?? "", active: ActiveProfile, available };
  }
  const fault = replies.find((reply) => reply instanceof BusError && !/ServiceUnknown|NoOwner/.test(reply.errorName));
  if (fault instanceof OsdError) throw fault;
  return undefined;
}

export async function setPowerProfile(bus: Bus, service: string, profile: string): Promise<void> {
  await bus.call(propertyCall(service, "Set", "ssv", "ActiveProfile", ["s", profile]));
}

/** Makes the bus send a signal when the profile changes, and when the service starts or ends. */
export async function subscribeToPowerProfiles(bus: Bus): Promise<void> {
  const rules = SERVICES.flatMap((service) => [
    `type='signal',path='${pathOf(service)}',member='PropertiesChanged'`,
    `type='signal',member='NameOwnerChanged',arg0='${service}'`,
  ]);
  await bus.callAll(rules.map((rule) => busCall("AddMatch", "s", rule)));
}
