"""Works the real app in a real Kivy window, with touches and keys."""

import gc
import os
import sys
import time

if sys.platform != "win32":  # which has no such driver, and shows the window
    os.environ["SDL_VIDEODRIVER"] = "offscreen"

import netlift_app.ui  # noqa: F401  (sets Kivy up)

# isort: split
from kivy.config import Config

# The offscreen surface keeps the size that it starts with, so it must hold every size that is tried.
Config.set("graphics", "height", "1280")
Config.set("graphics", "window_state", "visible")

# isort: split
from kivy.animation import Animation
from kivy.app import App
from kivy.base import EventLoop
from kivy.clock import Clock
from kivy.core.window import Window
from kivy.graphics.opengl import GL_RGBA, GL_UNSIGNED_BYTE, glFinish, glReadPixels
from kivy.lang import Builder
from kivy.tests.common import UnitTestTouch
from kivy.uix.label import Label
from kivy.uix.scrollview import ScrollView
from PIL import Image

from netlift_app.platforms.interface import Platform
from netlift_app.quick_taps import keep_taps_quick
from netlift_app.ui.app import NetliftApp
from netlift_app.ui.widgets.buttons import ButtonPad, CountingButton, TapButton
from netlift_app.ui.widgets.fields import TextField
from netlift_app.ui.widgets.lists import Dialog
from netlift_app.ui.widgets.text import FitLabel

# Tests take Kivy's classes from here, so that it is set up before they are imported.
__all__ = ["CountingButton", "Driver", "FitLabel", "ScrollView", "TapButton", "TextField", "Window"]

SIZES = {"landscape": (1280, 800), "portrait": (800, 1280), "phone": (360, 740), "phone-sideways": (740, 360)}
ENTER, BACK, SPACE, DELETE, DOWN, F1 = 13, 27, 32, 127, 274, 282
BETWEEN_TAPS, WITHIN_A_DOUBLE_TAP = 0.45, 0.12  # seconds


class SimulatedTime:
    """Kivy's time. It passes only as the driver says, so no test sleeps or depends on the machine's speed."""

    def __init__(self):
        self.now = Clock.time()

    def __call__(self):
        return self.now


Clock.time = SimulatedTime()
# No ports are offered, so that a random tap never opens one of the machine's own.
Platform.serial_ports = lambda _: {}


class Driver:
    """An unexpected fault in the app fails the test, unless `expects_faults` is set."""

    expects_faults = False

    def __init__(self, tablet, size=SIZES["landscape"], settled=True):
        Clock._max_fps = 0  # frames need not wait for a screen
        EventLoop.ensure_window()
        Window.size = size
        if sys.platform == "win32":
            Window.create_window()  # Kivy would report the old size until the next frame
        self.tablet, self.taps = tablet, 0
        keep_taps_quick()
        self.app = NetliftApp(tablet)
        self.app._run_prepare()  # which also dispatches on_start
        self.settle() if settled else self.paint()

    def close(self):
        self.app.dispatch("on_stop")
        for child in list(Window.children):
            if isinstance(child, Dialog):
                child.dismiss(animation=False)
            else:
                Window.remove_widget(child)
        Window.release_all_keyboards()
        App._running_app = None
        self._let_go_of_the_app()

    def _let_go_of_the_app(self):
        """Its widgets would otherwise go on following the window, and slow every later test."""
        for event in Clock.get_events():
            if getattr(event.get_callback(), "__module__", "").startswith("netlift_app"):
                event.cancel()
        Animation.cancel_all(None)  # a scroll bar that is still fading holds its screen
        self.app = None
        gc.collect()

    def frames(self, count=3):
        for _ in range(count):
            Clock.time.now += 0.001
            Clock.tick()
            EventLoop.dispatch_input()
            Builder.sync()
            Clock.tick_draw()
        if self.app.faults.latest and not self.expects_faults:
            raise self.app.faults.latest

    def paint(self):
        """A frame with its pixels, which the others leave out."""
        self.frames(1)
        Window.dispatch("on_draw")
        glFinish()

    def wait(self, seconds):
        """Let time pass, as far as the app's timers can tell."""
        self.frames(1)
        Clock.time.now += seconds
        self.frames(1)

    def settle(self):
        """Run until the background work is done and drawn."""
        deadline = time.monotonic() + 60
        while True:
            busy = self.app.worker.busy or self.app.network.busy
            self.frames(4)
            if not (busy or self.app.worker.busy or self.app.network.busy):
                return
            assert time.monotonic() < deadline, "the background work never finished"
            while (self.app.worker.busy or self.app.network.busy) and time.monotonic() < deadline:
                time.sleep(0.002)  # drawing frames meanwhile would only take the processor from that work

    @property
    def screen(self):
        return self.app.screen

    @property
    def dialog(self):
        return next((child for child in Window.children if isinstance(child, Dialog)), None)

    def widgets(self, kind):
        return [each for each in (self.dialog or self.screen).walk(restrict=True) if isinstance(each, kind)]

    def words(self):
        """All the text in view, or a scroll away."""
        return "\n".join(getattr(label, "words", "") or label.text for label in self.widgets(Label))

    def find(self, name, kind=TapButton):
        found = [each for each in self.widgets(kind) if each.name == name]
        assert found, f"no {name!r} among {[each.name for each in self.widgets(kind)]}"
        return found[0]

    def touch_at(self, x, y, slide=0):
        touch = UnitTestTouch(x, y)
        touch.touch_down()
        if slide:
            touch.touch_move(x + slide, y + slide)
        touch.update_time_end()
        touch.touch_up()

    def reach(self, widget):
        """Scroll to a widget, and return its place in the window."""
        parent = widget.parent
        while parent is not Window and not isinstance(parent, ScrollView):
            parent = parent.parent
        if parent is not Window and parent.children[0].height > parent.height:
            parent.scroll_to(widget, animate=False)
            self.frames()
        x, y = widget.to_window(*widget.center)
        assert 0 <= x <= Window.width and 0 <= y <= Window.height, "it is off the screen"
        return x, y

    def touch(self, widget, slide=0):
        """A deliberate tap, long enough after the last one not to make a double tap."""
        self.wait(BETWEEN_TAPS)
        self._touch_now(widget, slide)

    def _touch_now(self, widget, slide):
        self.touch_at(*self.reach(widget), slide)
        if isinstance(widget, TextField):
            self.wait(0.25)  # a scrolling page passes the release on a moment later
        self.taps += 1

    def double_tap(self, name):
        """Two quick taps on one spot, whatever the first brings up there."""
        self.wait(BETWEEN_TAPS)
        self.double_tap_at(*self.reach(self.find(name)))

    def double_tap_at(self, x, y):
        self.touch_at(x, y)
        self.wait(WITHIN_A_DOUBLE_TAP)
        self.frames()
        self.touch_at(x, y)
        self.taps += 2
        self.settle()

    def _turn_to_page_with(self, name):
        """A pad that is too small for its keys has further pages. Each turn counts as a tap."""
        if name in [button.name for button in self.widgets(TapButton)]:
            return
        for pad in self.widgets(ButtonPad):
            if name in [button.name for button in pad.buttons]:
                for _ in pad.buttons:
                    if name not in [button.name for button in pad.children]:
                        self.touch(next(button for button in pad.children if button.name == "more"))
                return

    def tap(self, *names, slide=0, wait=True):
        for name in names:
            self._turn_to_page_with(name)
            self.wait(BETWEEN_TAPS)  # first, since a timer may draw the screen again
            self._touch_now(self.find(name), slide)
            self.settle() if wait else self.frames()

    def fill(self, **texts):
        for name, text in texts.items():
            field = self.find(name, TextField)
            self.touch(field)
            assert field.focus
            field.select_all()
            field.delete_selection()
            self.type(text)
        self.settle()

    def type(self, text):
        for letter in text:
            if letter == "\n":
                self.key(ENTER)
            else:
                assert Window._win.is_keyboard_shown(), "SDL would not report this text"
                Window.dispatch("on_textinput", letter)
        self.frames()

    def key_down(self, code, modifiers=(), text=""):
        if not Window.dispatch("on_key_down", code, 0, None, list(modifiers)):
            Window.dispatch("on_keyboard", code, 0, None, list(modifiers))
        if text:
            Window.dispatch("on_textinput", text)

    def key(self, code, modifiers=()):
        self.key_down(code, modifiers)
        Window.dispatch("on_key_up", code, 0)
        self.settle()

    def hold(self, code, text="", repeats=30):
        """Hold a key down, so that it repeats as a keyboard's does. `text` is what it types."""
        self.key_down(code, text=text)
        self.wait(0.5)
        for _ in range(repeats):
            self.key_down(code, text=text)
            self.wait(0.03)
        Window.dispatch("on_key_up", code, 0)
        self.settle()

    def screenshot(self, path):
        self.wait(0.25)  # a pressed key lights up for a moment
        self.settle()
        EventLoop.idle()
        Window.dispatch("on_draw")
        pixels = glReadPixels(0, 0, *Window.size, GL_RGBA, GL_UNSIGNED_BYTE)
        picture = Image.frombytes("RGBA", Window.size, pixels).convert("RGB")
        picture.transpose(Image.Transpose.FLIP_TOP_BOTTOM).save(path)
