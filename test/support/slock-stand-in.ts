// Behaves on the screen as slock does, which needs privileges that a test may not have: a black, unmanaged window with
// no name, the keyboard and the pointer grabbed on the root, and a raise whenever another window stirs.
// Older releases map the window before they grab; the argument `late-grab` does that.
import x11 from "x11";

const SUBSTRUCTURE_NOTIFY = 0x80000;
const ASYNCHRONOUS = 1;

x11.createClient({ auth: { name: "", data: "" }, shm: false }, async (error, { client, screen: [screen] }) => {
  if (error) throw error;
  const { root, pixel_width: width, pixel_height: height } = screen;
  const id = client.AllocID();
  const cover = () => {
    client.RaiseWindow(id);
    client.MapWindow(id);
  };
  client.CreateWindow(id, root, 0, 0, width, height, 0, 0, 0, 0, { overrideRedirect: 1, backgroundPixel: 0 });
  if (process.argv[2] === "late-grab") {
    cover();
    await Bun.sleep(100);
  }
  client.GrabPointer(root, 0, 0, ASYNCHRONOUS, ASYNCHRONOUS, 0, 0, 0, () => undefined);
  client.GrabKeyboard(root, 1, 0, ASYNCHRONOUS, ASYNCHRONOUS, () => undefined);
  cover();
  client.ChangeWindowAttributes(root, { eventMask: SUBSTRUCTURE_NOTIFY });
  client.on("event", () => client.RaiseWindow(id));
});
