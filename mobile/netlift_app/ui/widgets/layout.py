"""Placing widgets at once. Kivy's own layouts wait for the next frame, which a quick second tap can beat."""

from collections.abc import Sequence
from dataclasses import dataclass

from kivy.core.window import Window
from kivy.metrics import dp
from kivy.uix.widget import Widget

_LEAST_TABLET = 560  # dp


def is_phone() -> bool:
    """Upright or on its side."""
    return bool(min(Window.size) < dp(_LEAST_TABLET))


def is_narrow() -> bool:
    """An upright phone."""
    return bool(Window.width < dp(_LEAST_TABLET))


@dataclass(frozen=True)
class Fixed:
    """A widget of a set height."""

    widget: Widget
    height_dp: float


@dataclass(frozen=True)
class Flexible:
    """A widget that takes a share of the height that the fixed ones leave."""

    widget: Widget
    share: float = 1


def place(widget: Widget, x: float, y: float, width: float, height: float) -> None:
    widget.size = (width, height)
    widget.pos = (x, y)


def stack(parts: Sequence[Fixed | Flexible], x: float, y: float, width: float, height: float) -> None:
    """Fill a rectangle with widgets, from the top down."""
    spare = height - sum(dp(part.height_dp) for part in parts if isinstance(part, Fixed))
    shares = sum(part.share for part in parts if isinstance(part, Flexible))
    top = y + height
    for part in parts:
        part_height = dp(part.height_dp) if isinstance(part, Fixed) else spare * part.share / shares
        top -= part_height
        place(part.widget, x, top, width, part_height)
