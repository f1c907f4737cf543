/** A made-up battery and charger under sysfs. Returns the function that changes them. */
export function battery(me, percent) {
  const write = (device, attributes) => {
    for (const [name, value] of Object.entries(attributes))
      me.file(`sys/class/power_supply/${device}/${name}`, `${value}\n`);
  };
  const set = (capacity, plugged) => {
    write("AC", { type: "Mains", online: Number(plugged) });
    write("BAT0", { type: "Battery", capacity, status: plugged ? "Charging" : "Discharging", uevent: "change" });
  };
  set(percent, false);
  return set;
}
