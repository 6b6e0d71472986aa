"""The way in to Android's Java classes."""

from typing import Any


def java_class(name: str) -> Any:
    from jnius import autoclass

    return autoclass(name)


def activity() -> Any:
    return java_class("org.kivy.android.PythonActivity").mActivity
