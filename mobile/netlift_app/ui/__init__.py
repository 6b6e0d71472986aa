"""The Kivy screens and widgets. Importing this package sets Kivy up, which must happen before Kivy is imported."""

import logging
import os

ON_ANDROID = "ANDROID_ARGUMENT" in os.environ

# Kivy would otherwise read the command line, write a folder of settings and take over logging.
os.environ.update(KIVY_NO_ARGS="1", KIVY_NO_CONFIG="1", KIVY_NO_FILELOG="1", KIVY_LOG_MODE="PYTHON")
logging.getLogger("kivy").addFilter(lambda record: "Cutbuffer" not in record.getMessage())  # xclip is optional

from kivy.config import Config  # noqa: E402

Config.set("kivy", "exit_on_escape", "0")
Config.set("kivy", "log_level", "warning")
logging.getLogger("kivy").setLevel(logging.WARNING)
if not ON_ANDROID:
    # A desktop touch screen reports each tap twice, as a touch and as a click, which would count two fish.
    for provider in Config.options("input"):
        Config.remove_option("input", provider)
    Config.set("input", "mouse", "mouse,disable_multitouch")
    Config.set("graphics", "width", "1280")
    Config.set("graphics", "height", "800")
