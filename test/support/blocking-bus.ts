// A small bus client whose calls block the test, which keeps tests of the notifier short.

import { BusError, busCall } from "../../lib/desktop/dbus/bus.ts";
import { marshall } from "../../lib/desktop/dbus/codec.ts";
import { ERROR, METHOD_CALL, MessageSplitter, SIGNAL } from "../../lib/desktop/dbus/wire.ts";
import { close, POLLIN, read, waitFor, write } from "../../lib/system/descriptors.ts";
import { connect, unixAddress } from "../../lib/system/socket.ts";

const TIMEOUT_MS = 15_000;

export class BlockingBus {
  splitter = new MessageSplitter("the bus");
  replies = new Map();
  signals = [];
  serial = 0;

  constructor(path) {
    this.fd = connect([unixAddress(path)], "command", path);
    write(this.fd, "\0AUTH EXTERNAL\r\nDATA\r\n");
    for (let greeting = ""; !/OK .*\r\n/.test(greeting); ) greeting += this.readSome(TIMEOUT_MS) ?? "OK \r\n";
    write(this.fd, "BEGIN\r\n");
    this.call(busCall("Hello"));
  }

  send(message) {
    write(this.fd, marshall({ ...message, serial: ++this.serial }));
    return this.serial;
  }

  call(call, timeout) {
    const [result] = this.callAll([call], timeout);
    if (result instanceof BusError) throw result;
    return result;
  }

  callAll(calls, timeout = TIMEOUT_MS) {
    const serials = calls.map((call) => this.send({ ...call, type: METHOD_CALL, body: call.body ?? [] }));
    this.waitUntil(timeout, () => serials.every((serial) => this.replies.has(serial)));
    return serials.map((serial) => {
      const reply = this.replies.get(serial);
      this.replies.delete(serial);
      if (!reply) return new BusError("org.freedesktop.DBus.Error.NoReply", "no answer");
      return reply.type === ERROR ? new BusError(reply.errorName, `${reply.body[0]}`) : reply.body;
    });
  }

  waitForSignal(wanted, timeout) {
    const found = this.waitUntil(timeout, () => this.signals.some(wanted));
    return found ? this.signals.splice(this.signals.findIndex(wanted), 1)[0] : undefined;
  }

  close() {
    if (this.fd >= 0) close(this.fd);
    this.fd = -1;
  }

  readSome(timeout) {
    if (!waitFor(this.fd, POLLIN, Math.max(0, timeout))) return undefined;
    const bytes = Buffer.alloc(65536);
    const count = read(this.fd, bytes);
    if (count <= 0) throw new Error("lost the connection to the bus");
    return bytes.subarray(0, count);
  }

  waitUntil(timeout, done) {
    const deadline = performance.now() + timeout;
    while (!done()) {
      const bytes = this.readSome(deadline - performance.now());
      if (!bytes) return false;
      for (const message of this.splitter.push(bytes)) {
        if (message.type === SIGNAL) this.signals.push(message);
        else this.replies.set(message.replySerial, message);
      }
    }
    return true;
  }
}
