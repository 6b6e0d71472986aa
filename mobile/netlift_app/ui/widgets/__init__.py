"""Widgets that the screens are built from. widgets.kv gives them their looks."""

from pathlib import Path

from kivy.lang import Builder

Builder.load_file(str(Path(__file__).with_name("widgets.kv")))
