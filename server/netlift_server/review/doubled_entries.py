"""Lifts whose fish were all entered twice, as when a page of a sheet is pasted again under the first copy."""

from collections.abc import Iterator

from netlift.forms.describing import describe
from netlift.records import Catch, RecordedLift, Season
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift_server.review.items import Item

ENTERED_TWICE = "Entered twice"
# An entry is repeated an even number of times by chance at most half the time, so ten are in under 1 lift in 1,000.
FEWEST_DIFFERENT_ENTRIES = 10
FEWEST_WEIGHED_OR_TAGGED = 4  # which seldom match by chance


def doubled_lifts(season: Season) -> Iterator[Item]:
    for recorded in season.recorded_lifts:
        if copies := _second_copies(recorded):
            text = f"{describe(recorded.lift)}: every entry is there twice. Void the {len(copies):,} copies."
            if not all(copy.tag for copy in copies):
                text += " Until then, fish with no tag count twice."
            # The cause names the lift, so that each lift's copies are corrected by themselves.
            yield Item(ENTERED_TWICE, text, recorded.lift.id, cause=text, entries=tuple(copy.id for copy in copies))


@cached
def _second_copies(recorded: RecordedLift) -> list[Catch]:
    alike: dict[tuple[object, ...], list[Catch]] = {}
    for catch in recorded.catches:
        size = (catch.length, catch.size_group, catch.weight)
        marks = (catch.recaptured, catch.mark, catch.mark_applied, catch.tag)
        identity = (fold(catch.species), catch.count, catch.fate, catch.sex, catch.age, catch.envelope, size, marks)
        alike.setdefault(identity, []).append(catch)
    if any(len(same) % 2 for same in alike.values()):
        return []
    weighed_or_tagged = sum(bool(same[0].weight or same[0].tag) for same in alike.values())
    if len(alike) < FEWEST_DIFFERENT_ENTRIES and weighed_or_tagged < FEWEST_WEIGHED_OR_TAGGED:
        return []
    return [catch for same in alike.values() for catch in same[len(same) // 2 :]]
