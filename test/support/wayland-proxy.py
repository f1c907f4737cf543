"""Stands between clients and a real compositor, and adds globals that it lacks. See wayland-proxy.ts."""
import json, os, select, socket, struct, sys, time

upstream, path, latency, *extras = sys.argv[1:]
FIRST_NAME, SERVER_IDS, OUTPUT = 1000, 0xFF000000, struct.pack("I", 0xFFFFFFFE)
history = {name: [] for name in extras}
peers = {}


def message(target, opcode, body):
    return struct.pack("IHH", target, opcode, 8 + len(body)) + body


class Link:
    def __init__(self, client):
        self.client, self.server = client, socket.socket(socket.AF_UNIX)
        self.server.connect(upstream)
        self.unread = {client: b"", self.server: b""}
        self.registry = self.output = 0
        self.added = {}  # object id: interface
        self.targets = {}  # interface: the object that gets its events
        peers[client] = peers[self.server] = self

    def emit(self, interface, data):
        if interface in self.targets:
            target = data[:4] if any(data[:4]) else struct.pack("I", self.targets[interface])
            self.client.sendall(target + data[4:].replace(OUTPUT, struct.pack("I", self.output)))

    def add(self, new_id, interface, gets_events):
        self.added[new_id] = interface
        if gets_events:
            self.targets[interface] = new_id
            for data in history[interface]:
                self.emit(interface, data)
        # The compositor refuses a gap in the ids, so this one is spent on a sync whose answer is dropped.
        return message(1, 0, struct.pack("I", new_id))

    def request(self, target, opcode, body, whole):
        first, last = struct.unpack("II", body[:4] + body[-4:]) if body else (0, 0)
        if (target, opcode) == (1, 1):
            self.registry = first
            for index, name in enumerate(extras):
                text = name.encode().ljust(len(name) // 4 * 4 + 4, b"\0")
                self.client.sendall(message(first, 0, struct.pack("II", FIRST_NAME + index, len(name) + 1) + text + b"\1\0\0\0"))
        elif target == self.registry and first >= FIRST_NAME:
            interface = extras[first - FIRST_NAME]
            return self.add(last, interface, "notifier" not in interface)
        elif target == self.registry and b"wl_output\0" in body:
            self.output = self.output or last
        elif "notifier" in self.added.get(target, ""):
            return self.add(first, self.added[target], True)
        elif target in self.added or (self.added and target >= SERVER_IDS):
            print(json.dumps([0 if target in self.added else target, opcode]), flush=True)
            return b""
        return whole

    def event(self, target, opcode, body, whole):
        deleted = struct.unpack("I", body)[0] if (target, opcode) == (1, 1) else 0
        return b"" if target in self.added or deleted in self.added else whole

    def pump(self, source):
        if source is self.server:
            time.sleep(float(latency))
        data, fds, _, _ = socket.recv_fds(source, 65536, 28)
        if not data:
            raise ConnectionError
        rest, out = self.unread[source] + data, b""
        translate, other = (self.request, self.server) if source is self.client else (self.event, self.client)
        while len(rest) >= 8 and len(rest) >= struct.unpack("H", rest[6:8])[0]:
            target, opcode, size = struct.unpack("IHH", rest[:8])
            out, rest = out + translate(target, opcode, rest[8:size], rest[:size]), rest[size:]
        self.unread[source] = rest
        if out:
            socket.send_fds(other, [out], fds)
        for fd in fds:
            os.close(fd)

    def close(self):
        for each in (self.client, self.server):
            del peers[each]
            each.close()


listener = socket.socket(socket.AF_UNIX)
listener.bind(path)
listener.listen()
print("ready", flush=True)
commands = b""
while True:
    for source in select.select([0, listener, *peers], [], [])[0]:
        if source is listener:
            Link(listener.accept()[0])
        elif source == 0:
            *lines, commands = (commands + (os.read(0, 65536) or sys.exit())).split(b"\n")
            for interface, data in (line.decode().split() for line in lines):
                links = {link for link in peers.values() if interface in link.targets}
                if data == "drop":
                    history[interface] = []
                    for link in links:
                        link.close()
                    continue
                history[interface].append(bytes.fromhex(data))
                for link in links:
                    link.emit(interface, history[interface][-1])
        elif source in peers:
            try:
                peers[source].pump(source)
            except ConnectionError:
                peers[source].close()
