"""The named counts that lifts are added up into."""

from collections.abc import Iterable
from dataclasses import dataclass

from netlift.analysis.size_groups import Size


@dataclass(slots=True)
class Tally:
    """Fish of one species and size, in one lift or on one day. Fractions come from sharing out unmeasured fish."""

    unmarked: float = 0  # U: caught with no mark of this survey, alive or dead
    recaptures: float = 0  # R: caught with one, alive or dead
    marked: float = 0  # given a mark and released
    lost: float = 0  # marked fish that left the marks at large
    effort_catch: float = 0  # the part of U from lifts that count towards catch per effort
    dead_unmarked: float = 0  # the part of U that was dead or removed
    dead_recaptures: float = 0  # the part of R that was; the rest of `lost` died outside the nets
    with_history: float = 0  # the part of R that a tag or second clip shows to be a first or a repeat recapture
    repeats: float = 0  # the part of those that had been caught on two or more earlier days
    tagged_recaptures: float = 0  # the part of R that had a tag
    foreign: float = 0  # the part of U that had only foreign marks
    let_go: float = 0  # the part of U that went back unmarked

    @property
    def caught(self) -> float:
        return self.unmarked + self.recaptures

    @property
    def untagged_recaptures(self) -> float:
        return self.recaptures - self.tagged_recaptures

    @property
    def has_fish(self) -> bool:
        return bool(self.caught or self.marked or self.lost)

    def add(self, other: "Tally") -> None:
        self.unmarked += other.unmarked
        self.recaptures += other.recaptures
        self.marked += other.marked
        self.lost += other.lost
        self.effort_catch += other.effort_catch
        self.dead_unmarked += other.dead_unmarked
        self.dead_recaptures += other.dead_recaptures
        self.with_history += other.with_history
        self.repeats += other.repeats
        self.tagged_recaptures += other.tagged_recaptures
        self.foreign += other.foreign
        self.let_go += other.let_go


# One day's tally of each size. Every size of the species has one, even with no fish.
DayTally = dict[Size, Tally]


def sum_of(tallies: Iterable[Tally]) -> Tally:
    total = Tally()
    for tally in tallies:
        total.add(tally)
    return total
