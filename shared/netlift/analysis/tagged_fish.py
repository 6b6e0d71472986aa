"""A tag is a fish. The one place that works out, from the survey's records, what each tagged entry counts as.

- The first day that a tag is released alive is its marking, and each later day is a recapture, whatever was entered.
- A fish counts once a day.
- The same tag on another species, after an impossible change of length, or after its fish died, is another fish.
- A tag first met on an entered recapture is a new fish, like one tagged in an earlier survey. The exception is a fish
  that this survey may have marked in another way: see `_was_marked_untagged`.

The records are never changed. `as_counted` gives a copy of the season with these rules applied. What is known
after each day is kept, so a new lift costs the reading of its own day and of any later ones.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field, fields, replace
from enum import Enum
from itertools import groupby
from typing import Any, NamedTuple

from netlift.giving_way import give_way
from netlift.records import Catch, Loss, RecordedLift, Season
from netlift.records.caching import cached, cached_latest
from netlift.records.codes import fold
from netlift.records.days import Day, day_order, nights_between
from netlift.records.mark_rules import MarkRules
from netlift.records.netting import DEAD, RELEASED_MARKED, REMOVED
from netlift.records.tags import tag_key
from netlift.records.units import convert

# Two lengths of one fish may differ by the greater of these, and the later may be longer by its growth too.
LENGTH_ERROR_MM = 30
LENGTH_ERROR_SHARE = 0.15
GROWTH_MM_A_DAY = 1.5
# A "tag" on more entries than this in one day is a colour or a batch, not one fish's number.
MOST_READS_A_DAY = 4

_Batches = frozenset[tuple[str, str]]  # such tags, each with its folded species


class Finding(Enum):
    """How an entry disagrees with its tag's history. Each value says how the entry is counted."""

    ENTERED_AS_NEW = "was entered as a new fish, but its tag was released on an earlier day. It counts as a recapture"
    TWICE_IN_A_DAY = "was entered more than once on one day. It counts once"
    NEVER_RELEASED = "was entered as a recapture, but its tag was not released in this survey. It counts as a new fish"
    TAGGING_NOT_RECORDED = "was entered as a recapture, and counts as one, but no record shows it being tagged"
    TAGGED_AFTER_CLIP = "has a clip of this survey, so it counts as a recapture, but no record shows it being tagged"
    OTHER_SPECIES = "has a tag that is on another species too. They count as two fish"
    IMPOSSIBLE_LENGTH = "has a length that its tag's earlier fish cannot have reached. They count as two fish"
    AFTER_ITS_DEATH = "has the tag of a fish that was recorded as dead or removed. They count as two fish"
    LOSS_NOT_AT_LARGE = "was entered as lost, but no fish with its tag was at large. It is left out"
    BATCH = "has a tag that many fish have on one day. It counts as entered, and not by its tag"


class Disagreement(NamedTuple):
    finding: Finding
    entry: Catch | Loss
    day: Day


@dataclass(frozen=True)
class TagReading:
    season: Season  # as counted
    disagreements: list[Disagreement]


@dataclass(frozen=True)
class EarlierMarks:
    """The new marks released before some day, by folded species."""

    tagged: Counter[str] = field(default_factory=Counter)
    untagged: Counter[str] = field(default_factory=Counter)


def as_counted(season: Season) -> Season:
    """Each tagged fish is in it once a day, and is a recapture or a new mark as its history says."""
    return read_tags(season).season


class _CountedSeason(Season):
    """One to which the rules have been applied already."""


@cached
def read_tags(season: Season) -> TagReading:
    return _read(season, None)


def read_some_tags(part: Season, earlier: EarlierMarks) -> TagReading:
    """Read a season that holds only the records of some tags. Right for the day that `earlier` was counted for."""
    return _read(part, _Reader.knowing(part.plan.mark_rules, earlier))


def marks_before(season: Season, day: Day) -> EarlierMarks:
    marks, rules = EarlierMarks(), season.plan.mark_rules
    for recorded in as_counted(season).recorded_lifts:
        if day_order(recorded.lift.day) < day_order(day):
            marks.tagged.update(_tagged_marks(recorded, rules))
            marks.untagged.update(_untagged_marks(recorded, rules))
    return marks


def _read(season: Season, reader: "_Reader | None") -> TagReading:
    has_tags = any(map(tagged_entries, season.recorded_lifts)) or any(loss.tag for loss in season.losses)
    if isinstance(season, _CountedSeason) or not has_tags:
        return TagReading(season, [])
    rules = season.plan.mark_rules
    days = [tuple(lifts) for _, lifts in groupby(season.recorded_lifts, key=lambda recorded: recorded.lift.day)]
    batches = frozenset(tag for lifts in days for tag in _batch_tags(lifts[0], lifts[1:]))
    losses = [loss for loss in season.losses if loss.count == 1 and tag_key(loss.tag)]
    readers: list[_Reader] = []
    counted_lifts: list[RecordedLift] = []
    for lifts in days:
        losses_before = []
        while losses and day_order(losses[0].day) < day_order(lifts[0].lift.day):
            losses_before.append(losses.pop(0))
        reader = _day_read(lifts[0], lifts[1:], losses_before, rules, batches, reader)
        readers.append(reader)
        counted_lifts += reader.counted_lifts
    after_the_last_lift = _Reader(rules, batches, reader)
    for loss in losses:
        after_the_last_lift.read_loss(loss)
    readers.append(after_the_last_lift)

    left_out = {loss_id for each in readers for loss_id in each.losses_left_out}
    values = {each.name: getattr(season, each.name) for each in fields(season) if each.init}
    values["recorded_lifts"] = tuple(counted_lifts)
    values["losses"] = tuple(loss for loss in season.losses if loss.id not in left_out)
    return TagReading(_CountedSeason(**values), [found for each in readers for found in each.disagreements])


@cached_latest
def _day_read(
    first_lift: RecordedLift,
    other_lifts: tuple[RecordedLift, ...],
    losses_before: list[Loss],
    rules: MarkRules,
    batches: _Batches,
    day_before: "_Reader | None",
) -> "_Reader":
    reader = _Reader(rules, batches, day_before)
    for loss in losses_before:
        reader.read_loss(loss)
    reader.read_day(first_lift.lift.day, [first_lift, *other_lifts])
    return reader


@cached
def tagged_entries(recorded: RecordedLift) -> list[tuple[str, Catch]]:
    """Each with its tag's key."""
    return [(key, catch) for catch in recorded.catches if catch.tag and (key := tag_key(catch.tag))]


def could_be_one_fish(earlier: Catch | Loss, later: Catch | Loss, days_between: int) -> bool:
    """By their lengths."""
    if earlier.length is None or later.length is None:
        return True
    before = convert(earlier.length, earlier.length_unit, "mm")
    after = convert(later.length, later.length_unit, "mm")
    error = max(LENGTH_ERROR_MM, LENGTH_ERROR_SHARE * before)
    for catch in (earlier, later):
        if isinstance(catch, Catch):
            error += convert(catch.length_class or 0, catch.length_unit, "mm") / 2
    return before - error <= after <= before + error + GROWTH_MM_A_DAY * days_between


# An entry's id, and the fields that count otherwise than entered; or None for an entry that does not count.
_Amendment = tuple[str, tuple[tuple[str, Any], ...] | None]


@cached
def _amended(recorded: RecordedLift, amendments: tuple[_Amendment, ...]) -> RecordedLift:
    if not amendments:
        return recorded
    by_id = dict(amendments)
    catches = []
    for catch in recorded.catches:
        if catch.id not in by_id:
            catches.append(catch)
        elif (values := by_id[catch.id]) is not None:
            catches.append(replace(catch, **dict(values)))
    return RecordedLift(recorded.lift, tuple(catches))


@cached
def _tagged_marks(recorded: RecordedLift, rules: MarkRules) -> Counter[str]:
    """By folded species."""
    return Counter(fold(catch.species) for _, catch in tagged_entries(recorded) if rules.is_new_mark(catch))


@cached
def _untagged_marks(recorded: RecordedLift, rules: MarkRules) -> Counter[str]:
    """Those that have neither a tag number nor a mark's code, by folded species."""
    marks = Counter[str]()
    for catch in recorded.catches:
        if rules.is_new_mark(catch) and not catch.mark_applied and not (catch.tag and tag_key(catch.tag)):
            marks[fold(catch.species)] += catch.count
    return marks


@dataclass(eq=False, slots=True)
class _Fish:
    species: str  # folded
    days_caught: int = 0  # before today
    gone: bool = False
    sized: Catch | None = None  # its latest entry that has a length or a size group
    sized_on: Day = 0  # that entry's day
    today: list[Catch] = field(default_factory=list)
    second_of_its_tag: bool = False


class _Reader:
    """Reads one day, knowing what the readers of earlier days found. It never changes what they hold."""

    def __init__(self, rules: MarkRules, batches: _Batches, day_before: "_Reader | None") -> None:
        self.disagreements: list[Disagreement] = []
        self.counted_lifts: list[RecordedLift] = []
        self.losses_left_out: set[str] = set()
        self._amendments = defaultdict[str, list[_Amendment]](list)  # by the id of the lift
        self._rules = rules
        self._batches = batches
        self._fish: dict[str, list[_Fish]] = {}  # by tag, of the tags met on this day; nearly always one fish each
        self._fish_of_earlier_days: list[dict[str, list[_Fish]]] = []  # the latest day first
        # One set for all days, that only grows. It spares a search of every earlier day for a tag that is new.
        self._tags_ever_met: set[str] = day_before._tags_ever_met if day_before else set()
        # Marks released on earlier days, by species.
        self._tagged_marks = Counter[str]()
        self._untagged_marks = Counter[str]()
        if day_before is not None:
            self._fish_of_earlier_days = [day_before._fish, *day_before._fish_of_earlier_days]
            self._tagged_marks.update(day_before._tagged_marks)
            self._untagged_marks.update(day_before._untagged_marks)

    @classmethod
    def knowing(cls, rules: MarkRules, earlier: EarlierMarks) -> "_Reader":
        """One to stand before the first day, in place of the records that are not read."""
        reader = cls(rules, frozenset(), None)
        reader._tagged_marks.update(earlier.tagged)
        reader._untagged_marks.update(earlier.untagged)
        return reader

    def _fish_with(self, key: str) -> list[_Fish]:
        """This day's own copies of the fish with this tag."""
        if key not in self._fish:
            self._fish[key] = self._copies_from_earlier_days(key) if key in self._tags_ever_met else []
            self._tags_ever_met.add(key)
        return self._fish[key]

    def _copies_from_earlier_days(self, key: str) -> list[_Fish]:
        for earlier in self._fish_of_earlier_days:
            if key in earlier:
                return [replace(fish, today=[]) for fish in earlier[key]]
        return []

    def read_day(self, day: Day, lifts: list[RecordedLift]) -> None:
        caught: list[_Fish] = []
        batches_met = set()
        batch_marks = Counter[str]()
        for recorded in lifts:
            give_way()
            for key, catch in tagged_entries(recorded):
                species = fold(catch.species)
                if (key, species) in self._batches:
                    if self._rules.is_new_mark(catch):
                        batch_marks[species] += 1
                    if (key, species) not in batches_met:
                        batches_met.add((key, species))
                        self.disagreements.append(Disagreement(Finding.BATCH, catch, day))
                    continue
                fish = self._identify(key, catch, day)
                if not fish.today:
                    caught.append(fish)
                fish.today.append(catch)
        newly_tagged = [fish.species for fish in caught if self._count_once(fish, day)]
        self._tagged_marks.update(newly_tagged)
        self._untagged_marks.update(batch_marks)
        for recorded in lifts:
            self._untagged_marks.update(_untagged_marks(recorded, self._rules))
            self.counted_lifts.append(_amended(recorded, tuple(self._amendments[recorded.lift.id])))

    def read_loss(self, loss: Loss) -> None:
        key, species = tag_key(loss.tag), fold(loss.species)
        if (key, species) in self._batches:
            return
        known = [fish for fish in self._fish_with(key) if fish.species == species]
        if alive := [fish for fish in known if not fish.gone]:
            alive[-1].gone = True
        elif not known and self._was_marked_untagged(loss):
            self._fish[key].append(_Fish(species, gone=True))
        else:
            self.losses_left_out.add(loss.id)
            self.disagreements.append(Disagreement(Finding.LOSS_NOT_AT_LARGE, loss, loss.day))

    def _identify(self, key: str, catch: Catch, day: Day) -> _Fish:
        if self._fish_with(key):
            fish = self._identify_among_known(key, catch, day)
        else:
            fish = _Fish(fold(catch.species))
            self._fish[key].append(fish)
        if catch.length is not None or (catch.size_group and fish.sized is None):
            fish.sized, fish.sized_on = catch, day
        return fish

    def _identify_among_known(self, key: str, catch: Catch, day: Day) -> _Fish:
        species = fold(catch.species)
        same_species = [fish for fish in self._fish[key] if fish.species == species]
        alive = [fish for fish in same_species if not fish.gone]
        for fish in reversed(alive):
            if fish.sized is None or could_be_one_fish(fish.sized, catch, nights_between(fish.sized_on, day)):
                return fish
        if alive:
            finding = Finding.IMPOSSIBLE_LENGTH
        elif same_species:
            finding = Finding.AFTER_ITS_DEATH
        else:
            finding = Finding.OTHER_SPECIES
        self.disagreements.append(Disagreement(finding, catch, day))
        self._fish[key].append(_Fish(species, second_of_its_tag=True))
        return self._fish[key][-1]

    def _count_once(self, fish: _Fish, day: Day) -> bool:
        """Make one entry of the fish's entries of this day. Returns whether it is a new mark."""
        entries, fish.today = fish.today, []
        if not fish.days_caught and len(entries) == 1 and self._is_plain_tagging(entries[0]):
            fish.days_caught = 1
            return True
        # On the day that it is tagged, the entry that calls it new is the one from the net that first caught it.
        kept = entries[0] if fish.days_caught else min(entries, key=self._rules.is_recapture)
        for entry in entries:
            if entry is not kept:
                self._amendments[entry.lift].append((entry.id, None))
                self.disagreements.append(Disagreement(Finding.TWICE_IN_A_DAY, entry, day))

        values = self._as_its_history_says(fish, kept, day) | _known_from_other_entries(fish, kept, entries)
        values["fate"] = next((entry.fate for entry in entries if entry.fate in (DEAD, REMOVED)), RELEASED_MARKED)
        changed = tuple((name, value) for name, value in values.items() if getattr(kept, name) != value)
        if changed:
            self._amendments[kept.lift].append((kept.id, changed))
        fish.gone = values["fate"] != RELEASED_MARKED
        fish.days_caught += 1
        return not values["recaptured"] and not fish.gone

    def _is_plain_tagging(self, entry: Catch) -> bool:
        """As most entries are. The rules change nothing in such a one, if it is the only entry of its fish so far."""
        return not entry.recaptured and self._rules.is_new_mark(entry)

    def _as_its_history_says(self, fish: _Fish, entry: Catch, day: Day) -> dict[str, Any]:
        entered_as_recapture = self._rules.is_recapture(entry)
        if fish.days_caught:
            if not entered_as_recapture:
                self.disagreements.append(Disagreement(Finding.ENTERED_AS_NEW, entry, day))
            mark = "" if self._rules.only_foreign(entry.mark) else entry.mark
            caught_before = max(min(fish.days_caught, 2), entry.caught_before or 0)
            return {"recaptured": True, "mark": mark, "caught_before": caught_before}
        if entered_as_recapture and self._was_marked_untagged(entry):
            finding = Finding.TAGGED_AFTER_CLIP if entry.mark else Finding.TAGGING_NOT_RECORDED
            self.disagreements.append(Disagreement(finding, entry, day))
            fish.days_caught = 1
            return {"recaptured": True}
        if entered_as_recapture and not fish.second_of_its_tag:
            self.disagreements.append(Disagreement(Finding.NEVER_RELEASED, entry, day))
        # The tag is its mark, whatever else it was given.
        mark_applied = "" if self._rules.only_foreign(entry.mark_applied) else entry.mark_applied
        return {"recaptured": False, "mark_applied": mark_applied}

    def _was_marked_untagged(self, entry: Catch | Loss) -> bool:
        """Whether to believe the crew that a fish with an unknown tag is one of this survey's marks.

        Yes if they saw one of its clips, or if most of its marks were released with no tag number or code written down.
        """
        species = fold(entry.species)
        if self._rules.only_foreign(entry.mark):
            return False
        if entry.mark and self._fish_of_earlier_days:
            return True
        return self._untagged_marks[species] > self._tagged_marks[species]


def _known_from_other_entries(fish: _Fish, kept: Catch, entries: list[Catch]) -> dict[str, Any]:
    """What the entry that counts leaves blank: the fish's size from any day, and the rest from the same day."""
    values: dict[str, Any] = {}
    if kept.length is None and not kept.size_group and fish.sized is not None:
        values |= {name: getattr(fish.sized, name) for name in ("length", "size_group", "length_unit")}
    for entry in entries:
        if kept.weight is None and entry.weight is not None:
            values |= {"weight": entry.weight, "weight_unit": entry.weight_unit}
        if kept.age is None and entry.age is not None:
            values["age"] = entry.age
        if entry.sex and not kept.sex:
            values["sex"] = entry.sex
    return values


@cached_latest
def _batch_tags(first_lift: RecordedLift, other_lifts: tuple[RecordedLift, ...]) -> _Batches:
    """The tags that are on too many of this day's entries to be one fish."""
    lifts = (first_lift, *other_lifts)
    reads = Counter((key, fold(catch.species)) for recorded in lifts for key, catch in tagged_entries(recorded))
    return frozenset(tag for tag, entries in reads.items() if entries > MOST_READS_A_DAY)
