"""The way in to Android's Java classes.

A thread that has called Java must detach before it ends, or Android kills the app. pyjnius sees to that by wrapping
`threading.Thread.run`, so give a thread a `target`, and never override `run`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from netlift.errors import NetliftError


def java_class(name: str) -> Any:
    from jnius import autoclass

    return autoclass(name)


def activity() -> Any:
    """Only the thread that draws can load this class. It does so at the start, to find the app's folder."""
    return java_class("org.kivy.android.PythonActivity").mActivity


@contextmanager
def failing_as(words: str) -> Iterator[None]:
    """Turn an exception of Java's into an error in these words."""
    from jnius import JavaException

    try:
        yield
    except JavaException as error:
        raise NetliftError(words) from error
