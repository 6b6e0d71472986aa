"""The Kivy screens and widgets. Importing this package sets Kivy up, which must happen before Kivy is imported."""

import logging
import os

from netlift_app import platforms

# Kivy would otherwise read the command line, write a folder of settings and take over logging.
os.environ.update(KIVY_NO_ARGS="1", KIVY_NO_CONFIG="1", KIVY_NO_FILELOG="1", KIVY_LOG_MODE="PYTHON")
logging.getLogger("kivy").addFilter(lambda record: "Cutbuffer" not in record.getMessage())  # xclip is optional

from kivy.config import Config  # noqa: E402

Config.set("kivy", "exit_on_escape", "0")
Config.set("kivy", "log_level", "warning")
logging.getLogger("kivy").setLevel(logging.WARNING)
platforms.current.configure_window(Config)
