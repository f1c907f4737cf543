import { baseName, folderOf } from "../system/files.ts";
import { Bus } from "./dbus/bus.ts";

/** logind sets a light for whoever sits at the machine, though its file is root's. */
export async function setThroughLogind(light: string, raw: number): Promise<void> {
  const bus = new Bus("system");
  try {
    await bus.call({
      destination: "org.freedesktop.login1",
      path: "/org/freedesktop/login1/session/auto",
      interface: "org.freedesktop.login1.Session",
      member: "SetBrightness",
      signature: "ssu",
      body: [baseName(folderOf(light)), baseName(light), raw],
    });
  } finally {
    bus.close();
  }
}
