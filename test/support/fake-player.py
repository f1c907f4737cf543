"""A media player that behaves as badly as some real ones: fake-player.py NAME[,NAME] BEHAVIOUR TITLE."""
import sys
import time

import dbus
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

PLAYER = "org.mpris.MediaPlayer2.Player"
names, behaviour, title = sys.argv[1:]
state = {"PlaybackStatus": "Paused", "Metadata": {"xesam:title": title}, "Volume": 1.0}
state.update(CanPlay=True, CanPause=True)
state.update(
    {
        "idle": {"PlaybackStatus": "Stopped", "Metadata": {}, "CanPlay": False, "CanPause": False, "CanGoNext": False},
        "video": {"PlaybackStatus": "Playing", "CanGoNext": False, "CanGoPrevious": False},
        "untagged": {"Metadata": {"xesam:url": "file:///music/Caf%C3%A9%20100%.ogg"}},
        "wrong": {"Metadata": {"xesam:title": 7, "xesam:artist": [[1]], "mpris:artUrl": True}, "Volume": "loud"},
        "scalar": {"Metadata": 5, "CanPlay": "no"},
        "long": {"Metadata": {"xesam:title": "x" * 5_000_000, "xesam:artist": ["y"] * 20_000}},
        "huge": {"Metadata": {"xesam:title": title, "xesam:genre": ["z"] * 120_000}},
        "cover": {"Metadata": {"xesam:title": title, "mpris:artUrl": "file:///music/cover.png"}},
    }.get(behaviour, {})
)


if behaviour.startswith("art="):
    state["Metadata"]["mpris:artUrl"] = behaviour[4:]


def typed(values):
    return dbus.Dictionary({key: typed(each) if isinstance(each, dict) else each for key, each in values.items()}, "sv")


class Player(dbus.service.Object):
    @dbus.service.method(dbus.PROPERTIES_IFACE, "s", "a{sv}")
    def GetAll(self, _interface):
        return typed(state)

    @dbus.service.method(dbus.PROPERTIES_IFACE, "ss", "v")
    def Get(self, _interface, key):
        return typed(state)[key]

    @dbus.service.method(dbus.PROPERTIES_IFACE, "ssv")
    def Set(self, _interface, _key, _value):
        pass

    @dbus.service.signal(dbus.PROPERTIES_IFACE, "sa{sv}as")
    def PropertiesChanged(self, interface, changed, invalidated):
        pass

    def change(self, **changed):
        state.update(changed)
        self.PropertiesChanged(PLAYER, typed(changed), [])

    @dbus.service.method(PLAYER)
    def PlayPause(self):
        print("PlayPause", flush=True)
        if behaviour == "quits":
            sys.exit()
        if behaviour != "idle":
            self.change(PlaybackStatus="Paused" if state["PlaybackStatus"] == "Playing" else "Playing")
        if behaviour == "stuck":
            bus.flush()
            time.sleep(60)

    @dbus.service.method(PLAYER)
    def Next(self):
        print("Next", flush=True)
        GLib.timeout_add(1000, lambda: self.change(Metadata={"xesam:title": "Late"}))


dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
bus = dbus.SessionBus()
player = Player(bus, "/org/mpris/MediaPlayer2")
owned = [dbus.service.BusName(f"org.mpris.MediaPlayer2.{name}", bus) for name in names.split(",")]
player.change(PlaybackStatus=state["PlaybackStatus"])
print("ready", flush=True)
GLib.MainLoop().run()
