// A scrolling log with no compositor, where the server has to cut the window to each new picture.
import { expect, test } from "bun:test";
import { WALLPAPER } from "../support/picture.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const [GRAB_SERVER, GET_INPUT_FOCUS, PUT_IMAGE] = [36, 43, 72];
const line = (number, length = 80) => `${`${number * 7919} kernel: usb jig ${number} `.repeat(9).slice(0, length)}\n`;
const ink = (picture) => picture.pixels.length - picture.count(WALLPAPER);

test.each([
  ["Debian's osd_cat", ["/usr/bin/osd_cat"], ["osd_cat", "-f", "10x20", "-O", "1", "-l", "8"]],
  ["a fresh start", undefined, ["cat", "-f", "Monospace 14", "-l", "8", "-p", "bottom", "-A", "center"]],
  ["a fresh start, in a few words", undefined, ["cat", "-f", "fixed", "-l", "2", "-A", "right"]],
])("scrolling never blanks the text, and ends in the picture of %s", async (_, peer, [command, ...options]) => {
  const screen = await xvfb();
  const me = user({ ...screen.env, LC_ALL: "C" });
  const words = [...options, "-d", "600"];
  const lines = Array.from({ length: 20 }, (_, number) => line(number, 70 + ((number * 7) % 11)));
  const input = lines.slice(-8).join("");
  const reference = peer ? me.launch([...peer, ...words], { input }) : me.start([command, ...words], { input });
  const expected = await screen.restingPicture(reference);
  await reference.stop();
  await screen.cleared();
  const cat = me.start([command, ...words]);
  cat.write(lines.slice(0, 8).join(""));
  let last = await screen.restingPicture(cat);
  for (const next of lines.slice(8)) {
    cat.write(next);
    last = await screen.until((picture) => {
      expect(ink(picture)).toBeGreaterThan(0.7 * ink(expected));
      return picture.differences(last) > 0;
    });
  }
  await screen.matches(expected);
});

test("the server is never grabbed, and gets no frame while it owes an answer to the last", async () => {
  const screen = await xvfb();
  const opcodes = [];
  let [unread, greeted, link] = [Buffer.alloc(0), false, undefined];
  const DISPLAY = await screen.relay("127.0.0.1", (data, server) => {
    link = server;
    unread = Buffer.concat([unread, greeted ? data : data.subarray(12)]);
    greeted = true;
    while (unread.length >= 4 && unread.length >= 4 * unread.readUInt16LE(2)) {
      opcodes.push(unread[0]);
      unread = unread.subarray(4 * unread.readUInt16LE(2));
    }
    return data;
  });
  const cat = user({ DISPLAY }).start(["cat", "-d0", "-f", "Monospace 14", "-l", "8"]);
  cat.write(line(0));
  const first = await screen.restingPicture(cat);
  // By the second frame it has nothing more to ask about other windows.
  cat.write(line(0));
  await screen.until((picture) => picture.differences(first) > 0);
  await asleep(cat.pid);
  const frames = () => opcodes.filter((opcode) => opcode === GET_INPUT_FOCUS).length;
  const before = frames();
  link.pause();
  for (let number = 1; number < 5; number++) {
    cat.write(line(number));
    await until(() => frames() > before);
    await asleep(cat.pid);
  }
  expect(frames() - before).toBe(1);
  expect(opcodes.at(-1)).toBe(GET_INPUT_FOCUS);
  link.resume();
  await screen.until((picture) => picture.bounds().height > 5 * first.bounds().height);
  expect(opcodes).toContain(PUT_IMAGE);
  expect(opcodes).not.toContain(GRAB_SERVER);
});
