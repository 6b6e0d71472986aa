"""Units of length, weight and area. A record keeps the value and the unit that were entered."""

_SIZES = {
    "mm": 1.0, "cm": 10.0, "in": 25.4,
    "g": 1.0, "kg": 1000.0, "oz": 28.349523125, "lb": 453.59237,
    "ha": 1.0, "acre": 0.40468564224,
}  # fmt: skip
LENGTH_UNITS = ("in", "mm", "cm")
WEIGHT_UNITS = ("lb", "g", "oz", "kg")
AREA_UNITS = ("acre", "ha")
DEPTH_UNITS = ("ft", "m")

USUAL_CLASS_WIDTHS = {"in": 1.0, "cm": 1.0, "mm": 10.0}

# Effort in one of these cannot be converted to another. Blank is the net-night.
EFFORT_UNIT_LABELS = {"": "Net-night", "hour": "Hour", "kilometre": "Kilometre", "haul": "Haul"}


def effort_name(unit: str) -> str:
    """In the singular, as in "fish per net-night"."""
    return unit or "net-night"


def class_step(length: float, width: float) -> int:
    """The number of the class that a length falls in. The class starts at step × width."""
    return int(round(length / width, 9))  # rounded so that 0.3 / 0.1 is 3


def convert(value: float, unit: str, to: str) -> float:
    """Convert between two units of one kind. A blank unit means that the value is already in the other."""
    if unit == to or not unit or not to:
        return value
    # Rounded so that 152.4 mm is 6 inches exactly, and so stays in its size group.
    return round(value * _SIZES[unit] / _SIZES[to], 9)
