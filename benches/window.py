"""How the real window feels with no GPU: its load while it is still, and how soon a panel answers a click.

Usage: python3 benches/window.py PROGRAM. It needs Xvfb and xdotool.
"""

import ctypes
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

# The Summary and the View tab, and a piece of the panel that differs between them: x, y, width, height.
TABS = [(1020, 48), (1190, 48)]
WATCHED = (985, 70, 200, 40)
CLICKS = 15
STILL_SECONDS = 20
Z_PIXMAP = 2


class Image(ctypes.Structure):
    """The start of Xlib's XImage."""

    _fields_ = [(name, ctypes.c_int) for name in ("width", "height", "offset", "format")] + [("data", ctypes.c_void_p)]


class Screen:
    """Reads pixels and clicks within this process, since starting a program takes as long as what is measured."""

    def __init__(self, display: str) -> None:
        self.xlib = ctypes.CDLL("libX11.so.6")
        self.xtest = ctypes.CDLL("libXtst.so.6")
        self.xlib.XOpenDisplay.restype = ctypes.c_void_p
        self.xlib.XGetImage.restype = ctypes.POINTER(Image)
        self.display = ctypes.c_void_p(self.xlib.XOpenDisplay(display.encode()))
        self.root = ctypes.c_ulong(self.xlib.XDefaultRootWindow(self.display))

    def pixels(self) -> bytes:
        image = self.xlib.XGetImage(self.display, self.root, *WATCHED, ctypes.c_ulong(-1), Z_PIXMAP)
        pixels = ctypes.string_at(image.contents.data, WATCHED[2] * WATCHED[3] * 4)
        self.xlib.XDestroyImage(image)
        return pixels

    def move(self, x: int, y: int) -> None:
        self.xtest.XTestFakeMotionEvent(self.display, -1, x, y, ctypes.c_ulong(0))
        self.xlib.XFlush(self.display)

    def button(self, is_down: bool) -> None:
        self.xtest.XTestFakeButtonEvent(self.display, 1, is_down, ctypes.c_ulong(0))
        self.xlib.XFlush(self.display)


def load(pid: int, seconds: float) -> float:
    """In percent of one core."""

    def used() -> float:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    before = used()
    time.sleep(seconds)
    return 100 * (used() - before) / seconds


def answer_ms(screen: Screen, tab: tuple[int, int]) -> float:
    """From letting the button go, which is what makes a click, until the panel has changed."""
    screen.move(*tab)
    time.sleep(0.6)
    screen.button(True)
    time.sleep(0.3)

    before = screen.pixels()
    start = time.perf_counter()
    screen.button(False)
    while screen.pixels() == before:
        assert time.perf_counter() - start < 10, "the panel never answered"
        time.sleep(0.002)
    return 1000 * (time.perf_counter() - start)


def main(program: str) -> None:
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24"], stdout=subprocess.PIPE)
    display = ":" + server.stdout.readline().decode().strip()
    screen = Screen(display)
    with tempfile.TemporaryDirectory() as state:
        environment = os.environ | {"DISPLAY": display, "XDG_STATE_HOME": state}
        window = subprocess.Popen([program, "fir-plot", "--view", "walk"], env=environment, stderr=subprocess.DEVNULL)
        try:
            subprocess.run(["xdotool", "search", "--sync", "--name", "fir-plot", "windowfocus"], env=environment, check=True)
            time.sleep(STILL_SECONDS)
            print(f"A still window, wind off: {load(window.pid, STILL_SECONDS):.1f} % of a core; under 5 is the target")
            # The desk is hidden while one walks.
            subprocess.run(["xdotool", "key", "o", "sleep", "5"], env=environment, check=True)
            times = [answer_ms(screen, TABS[(click + 1) % 2]) for click in range(CLICKS)]
            print(f"A panel's answer to a click: {statistics.median(times):.0f} ms; 50 is the target")
        finally:
            window.kill()
            server.terminate()


main(sys.argv[1])
