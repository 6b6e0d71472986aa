"""Where a sheet meets the lifts and losses that a survey has already, and what is done about it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from netlift.analysis.plausibility import same_net
from netlift.records import Lift, Loss, Survey
from netlift.records.codes import fold
from netlift.records.days import Day, day_label
from netlift.sheets.imports import ids
from netlift.sheets.table.faults import SheetError
from netlift.store import Store

REFUSE, SKIP, ADD, REPLACE = ON_OVERLAP = ("refuse", "skip", "add", "replace")
MOST_PLACES_NAMED = 8
# What undoing and replacing write. A change to any other field is somebody's correction.
_SET_BY_IMPORTS = {"void", "entries_when_voided", "set_aside_by"}

LiftOrLoss = Lift | Loss


class OverlapError(SheetError):
    """The sheet has lifts that the survey has already."""


class Recorded:
    """A survey's lifts and losses, the void ones too, with their codes as they are spelt now."""

    def __init__(self, store: Store, survey_id: str) -> None:
        self._spelling = store.spelling(survey_id)
        stored: list[LiftOrLoss] = [*store.every(Lift, survey_id), *store.every(Loss, survey_id)]
        self.by_id = {record.id: self._spelling.respell(record) for record in stored}
        self._on_day: defaultdict[Day, list[LiftOrLoss]] = defaultdict(list)
        for record in self.by_id.values():
            self._on_day[record.day].append(record)

    def overlapping(self, record: LiftOrLoss) -> list[LiftOrLoss]:
        """Those that may be the same fish."""
        record = self._spelling.respell(record)
        return [other for other in self._on_day[record.day] if _may_be_the_same(record, other)]


def _may_be_the_same(one: LiftOrLoss, other: LiftOrLoss) -> bool:
    if isinstance(one, Lift) and isinstance(other, Lift):
        # A lift with no station may be the whole day's catch.
        return same_net(one, other) or not (one.station and other.station)
    if isinstance(one, Loss) and isinstance(other, Loss):
        return fold(one.species) == fold(other.species)
    return False


@dataclass(frozen=True)
class Settlement:
    skipped: set[str] = field(default_factory=set)  # the ids of the sheet's records that stay out
    replaced: list[LiftOrLoss] = field(default_factory=list)
    kept: list[LiftOrLoss] = field(default_factory=list)  # not replaced, because they hold somebody's own work


def settle(
    store: Store, survey: Survey, recorded: Recorded, incoming: Sequence[LiftOrLoss], on_overlap: str
) -> Settlement:
    """Decide, without writing anything."""
    rivals = {
        record.id: [other for other in recorded.overlapping(record) if not other.void and other.source != record.source]
        for record in incoming
    }
    twice = [record for record in incoming if rivals[record.id]]
    if not twice or on_overlap == ADD:
        return Settlement()
    if on_overlap == SKIP:
        return Settlement(skipped={record.id for record in twice})
    if on_overlap == REPLACE:
        return _replacement(store, rivals)
    raise OverlapError(
        f'The sheet overlaps what "{survey.name}" has already: {places_in_words(twice)}. Nothing was imported. '
        "Give --on-overlap replace if this sheet corrects an earlier one, --on-overlap skip to import only the rest, "
        "or --on-overlap add if these are other fish."
    )


def _replacement(store: Store, rivals: dict[str, list[LiftOrLoss]]) -> Settlement:
    old = {rival.id: rival for group in rivals.values() for rival in group}
    kept = [record for record in old.values() if _holds_own_work(store, record)]
    staying = {record.id for record in kept}
    skipped: set[str] = set()
    # A record that is skipped replaces nothing, so all its rivals stay, and they may in turn keep out another.
    while blocked := [
        new for new, group in rivals.items() if new not in skipped and any(rival.id in staying for rival in group)
    ]:
        skipped.update(blocked)
        staying.update(rival.id for new in blocked for rival in rivals[new])
    return Settlement(skipped, [record for record in old.values() if record.id not in staying], kept)


def _holds_own_work(store: Store, record: LiftOrLoss) -> bool:
    """Whether it is anything other than what a sheet said."""
    if not record.source:
        return True
    entries = store.entries(record.id)
    imported = ids_of_imported_entries(record.id, len(entries))
    for entry in entries:
        voided_since = entry.id in imported and entry.void
        added_since = entry.id not in imported and not entry.void
        if voided_since or added_since or entry.age_source:
            return True
    # Ages from the lab were looked for above, so that those which were undone do not count.
    edits = [change for change in store.log.edits_within(record.id) if "age_source" not in change.fields]
    return any(change.fields.keys() - _SET_BY_IMPORTS for change in edits)


def ids_of_imported_entries(lift_id: str, entries: int) -> set[str]:
    """Any entry that an import gave to a lift with this many entries has one of these ids."""
    return {ids.catch_id(lift_id, number) for number in range(entries)}


def places_in_words(records: Iterable[LiftOrLoss]) -> str:
    places = list(dict.fromkeys(map(_place, records)))
    named = ", ".join(places[:MOST_PLACES_NAMED])
    if len(places) > MOST_PLACES_NAMED:
        return f"{named} and {len(places) - MOST_PLACES_NAMED:,} more"
    return named


def _place(record: LiftOrLoss) -> str:
    if isinstance(record, Lift):
        return f"{day_label(record.day)} {record.station}".strip()
    return f"losses on {day_label(record.day)}"
