"""The ageing quota: how many fish of each length class have been sampled, by all boats, and which classes are short."""

from collections import Counter
from dataclasses import dataclass

from netlift.records import RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.units import class_step, convert

CLASSES_NAMED = 4  # in the summary, which has to fit on a line or two


@dataclass(frozen=True)
class QuotaClass:
    start: float
    taken: int  # fish that have an envelope or an age
    short: int


@dataclass(frozen=True)
class Quota:
    """`classes` are those in which a fish has been measured, shortest first."""

    per_class: int
    width: float
    unit: str
    classes: tuple[QuotaClass, ...]

    def class_of(self, length: float, unit: str = "") -> QuotaClass:
        """A blank unit is the quota's own."""
        start = _start(class_step(convert(length, unit, self.unit), self.width), self.width)
        known = (each for each in self.classes if each.start == start)
        return next(known, QuotaClass(start, taken=0, short=self.per_class))

    @property
    def short_classes(self) -> list[QuotaClass]:
        return [each for each in self.classes if each.short]

    @property
    def taken(self) -> int:
        return sum(each.taken for each in self.classes)

    @property
    def short(self) -> int:
        return sum(each.short for each in self.classes)

    def in_words(self) -> str:
        """Such as "Short: 3 at 14 in, 1 at 22 in"."""
        short = self.short_classes
        if not self.classes:
            return "None measured yet"
        if not short:
            return "Full in every class caught"
        if len(short) > CLASSES_NAMED:
            lengths = f"{short[0].start:g} to {short[-1].start:g} {self.unit}"
            return f"Short: {self.short:,} in {len(short)} classes, {lengths}"
        return "Short: " + ", ".join(f"{each.short} at {each.start:g} {self.unit}" for each in short)


def _start(step: int, width: float) -> float:
    return round(step * width, 9)


@cached
def _sampled_in_lift(recorded: RecordedLift, species: str, width: float, unit: str) -> dict[int, int]:
    """By class step. A class whose fish were all passed over is there too, with 0."""
    sampled = Counter[int]()
    for catch in recorded.of(species):
        if catch.length is not None:
            step = class_step(convert(catch.length, catch.length_unit, unit), width)
            sampled[step] += catch.count if catch.envelope or catch.age is not None else 0
    return sampled


@cached
def quota_of(season: Season, species: Species) -> Quota | None:
    """None for a species whose protocol has no quota."""
    if not species.age_structure or not species.age_quota:
        return None
    width, unit = species.class_width(season.survey)
    sampled = Counter[int]()
    for recorded in season.recorded_lifts:
        sampled.update(_sampled_in_lift(recorded, species.code, width, unit))
    classes = tuple(
        QuotaClass(_start(step, width), taken, short=max(0, species.age_quota - taken))
        for step, taken in sorted(sampled.items())
    )
    return Quota(species.age_quota, width, unit, classes)
