"""What has been said of the fish in hand, before the key that saves it."""

from dataclasses import dataclass, field
from typing import Any

from netlift.errors import RecordError
from netlift.records import Catch
from netlift.records.netting import RELEASED_UNMARKED, REMOVED

LENGTH, COUNT, WEIGHT, TAG, SEX, MATURITY = "length", "count", "weight", "tag", "sex", "maturity"

# The keypad has no decimal point. It is implied, and always shown: 153 is 15.3 in, and 15 is 1.5 in.
_DECIMALS = {"in": 1, "cm": 1, "mm": 0, "lb": 2, "g": 0, "fish": 0}
_MOST_DIGITS = {LENGTH: 4, COUNT: 5, WEIGHT: 5, TAG: 20}


@dataclass(frozen=True)
class FishKind:
    name: str
    recapture: bool = False
    fate: str | None = None  # None for the species' treatment


UNMARKED = FishKind("unmarked")
RECAPTURE = FishKind("recapture", recapture=True)
SECOND_CLIP = FishKind("second clip", recapture=True)  # a recapture that has it already
TAKEN_OUT = FishKind("removed", fate=REMOVED)
PUT_BACK = FishKind("released", fate=RELEASED_UNMARKED)


@dataclass
class NextFish:
    length_unit: str
    weight_unit: str
    typed: dict[str, str] = field(default_factory=dict)  # by field. A number with a point in it is taken literally
    instrument_units: dict[str, str] = field(default_factory=dict)  # by field, of the numbers that instruments gave
    typing: str = LENGTH  # the field that the next digit goes to
    size_group: str = ""
    length_class: float | None = None  # its width, when the length is the middle of a class
    dead: bool = False
    kind: FishKind = UNMARKED
    other_mark: bool = False  # its mark is to be asked for, even where the survey has only one
    counted_tag: str = ""  # a tag of this lift that was read again. This may be its fish
    saved_by_tag: Catch | None = None  # the entry before, if its tag saved it with no key. This may be its fish too
    replacement: str = ""  # in words, the last reading that took the place of another

    @property
    def recapture(self) -> bool:
        return self.kind.recapture

    @property
    def switches(self) -> tuple[object, ...]:
        """All that one tap turns on and another turns off."""
        return self.dead, self.kind, self.typed.get(SEX)

    def press(self, digit: str) -> None:
        digits = self.typed.get(self.typing, "")
        self.instrument_units.pop(self.typing, None)
        if self.typing != TAG and "." in digits:
            digits = ""
        if len(digits) < _MOST_DIGITS[self.typing]:
            self.typed[self.typing] = digits + digit

    def erase(self) -> None:
        digits = self.typed.pop(self.typing, "")
        if len(digits) > 1 and "." not in digits:
            self.typed[self.typing] = digits[:-1]

    def set_number(self, name: str, number: float) -> None:
        """A number that is known whole, from a hardware keyboard or a class key."""
        self.typed[name] = f"{number:.4f}"
        self.instrument_units.pop(name, None)

    def set_measured(self, name: str, number: float, unit: str) -> None:
        """A number from an instrument, which keeps its own unit."""
        if name == LENGTH:
            self.forget_size_key()
        self.set_number(name, number)
        self.instrument_units[name] = unit

    def is_measured(self, name: str) -> bool:
        return name in self.typed and name in self.instrument_units

    @property
    def has_measurements(self) -> bool:
        """Whether an instrument has given a length or a weight."""
        return any(map(self.is_measured, self.typed))

    def toggle(self, name: str, choice: str) -> None:
        if self.typed.pop(name, "") != choice:
            self.typed[name] = choice

    def forget_size_key(self) -> None:
        """A size group or a class belongs to the species whose key it was."""
        if self.length_class:
            self.typed.pop(LENGTH, None)
        self.size_group, self.length_class = "", None

    def forget_marks(self) -> None:
        self.kind, self.other_mark = UNMARKED, False

    def unit(self, name: str) -> str:
        if self.is_measured(name):
            return self.instrument_units[name]
        return {LENGTH: self.length_unit, WEIGHT: self.weight_unit, COUNT: "fish"}.get(name, "")

    def number(self, name: str) -> float | None:
        digits = self.typed.get(name)
        if not digits:
            return None
        return float(digits) if "." in digits else int(digits) / 10.0 ** _DECIMALS[self.unit(name)]

    def shown(self, name: str) -> str:
        """The value as it will be saved, or a pattern of dashes that shows where the point will fall."""
        if not self.unit(name):
            return self.typed.get(name, "–")
        number, decimals = self.number(name), _DECIMALS[self.unit(name)]
        if number is None:
            return f"–.{'–' * decimals}" if decimals else "–"
        return f"{number:.{decimals}f}" if round(number, decimals) == number else f"{number:g}"

    def in_words(self) -> str:
        """Blank when nothing has been said."""
        parts = [f"{self.shown(name)} {self.unit(name)}" for name in self.typed if self.unit(name)]
        parts += [f"{name} {text}" for name, text in self.typed.items() if not self.unit(name)]
        if self.size_group:
            parts.append(self.size_group)
        if self.kind != UNMARKED:
            parts.append("has another mark" if self.other_mark else self.kind.name)
        if self.dead:
            parts.append("dead")
        return ", ".join(parts)

    def values(self) -> dict[str, Any]:
        """As fields of a Catch."""
        values: dict[str, Any] = {}
        for name, text in self.typed.items():
            if not self.unit(name):
                values[name] = text
                continue
            number = self.number(name)
            if not number or (name == COUNT and number % 1):
                raise RecordError(f"{self.shown(name)} is not a {name} of fish, so nothing was counted.", name)
            values[name] = int(number) if name == COUNT else number
        if LENGTH in values:
            values |= {"length_unit": self.unit(LENGTH), "length_class": self.length_class}
        elif self.size_group:
            values |= {"length_unit": self.length_unit, "size_group": self.size_group}
        if WEIGHT in values:
            values["weight_unit"] = self.unit(WEIGHT)
        return values
