"""Which of a tag number's sightings are one fish.

`netlift.analysis.tagged_fish` decides that within a survey. Its rules are carried here across the surveys of a lake:
the same tag on another species, after an impossible change of length, or after its fish died, is another fish, and
a tag on many fish in one day is a batch. Lakes may use the same numbers, so a tag in another lake is another fish too.
"""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto

from netlift.analysis.tagged_fish import MOST_READS_A_DAY, could_be_one_fish
from netlift.records.codes import fold
from netlift_server.office.search.sightings import Sighting, days_between


class Apart(Enum):
    """Why a sighting is not taken for an earlier fish with the same tag."""

    OTHER_LAKE = auto()
    LAKE_NOT_NAMED = auto()
    YEAR_NOT_NAMED = auto()
    OTHER_SPECIES = auto()
    AFTER_ITS_DEATH = auto()
    IMPOSSIBLE_LENGTH = auto()
    BATCH = auto()


@dataclass
class TaggedFish:
    sightings: list[Sighting]  # earliest first
    apart: Apart | None = None
    apart_from: Sighting | None = None  # the earlier fish's sighting that shows the two to differ

    @property
    def is_batch(self) -> bool:
        return self.apart is Apart.BATCH

    @property
    def measured(self) -> list[Sighting]:
        return [each for each in self.sightings if each.entry.length is not None]


def fish_among(sightings: list[Sighting]) -> list[TaggedFish]:
    """The sightings are of one tag, earliest first. Nearly always they are one fish. A batch comes last."""
    reads = Counter((_survey_and_species(each), each.day) for each in sightings if each.lift)
    batches = {group: TaggedFish([], Apart.BATCH) for (group, _), count in reads.items() if count > MOST_READS_A_DAY}
    all_fish: list[TaggedFish] = []
    for sighting in sightings:
        if batch := batches.get(_survey_and_species(sighting)):
            batch.sightings.append(sighting)
        else:
            _identify(sighting, all_fish)
    return [*all_fish, *batches.values()]


def _survey_and_species(sighting: Sighting) -> tuple[str, str]:
    return sighting.survey.id, fold(sighting.entry.species)


def _identify(sighting: Sighting, all_fish: list[TaggedFish]) -> None:
    """Add the sighting to the latest fish that it can be, or else start another."""
    differences = []
    for fish in reversed(all_fish):
        difference = _difference(fish, sighting)
        if difference is None:
            fish.sightings.append(sighting)
            return
        differences.append(difference)
    # `Apart` lists the broadest reasons first, so the greatest is that of the fish most like this one.
    apart, apart_from = max(differences, key=lambda difference: difference[0].value, default=(None, None))
    all_fish.append(TaggedFish([sighting], apart, apart_from))


def _difference(fish: TaggedFish, sighting: Sighting) -> tuple[Apart, Sighting] | None:
    last = fish.sightings[-1]
    if last.survey.id != sighting.survey.id:
        if not last.survey.lake or not sighting.survey.lake:
            return Apart.LAKE_NOT_NAMED, last
        if fold(last.survey.lake) != fold(sighting.survey.lake):
            return Apart.OTHER_LAKE, last
        if last.year is None or sighting.year is None:
            return Apart.YEAR_NOT_NAMED, last
    if fold(last.entry.species) != fold(sighting.entry.species):
        return Apart.OTHER_SPECIES, last
    death = next((each for each in fish.sightings if each.is_death), None)
    # A fish that died in a net may have another entry on that day, since a day's entries have no order.
    if death and not (sighting.lift and days_between(death, sighting) == 0):
        return Apart.AFTER_ITS_DEATH, death
    # As in the estimates, a loss is its tag's fish whatever length was reported.
    if sighting.lift and fish.measured and not lengths_fit(fish.measured[-1], sighting):
        return Apart.IMPOSSIBLE_LENGTH, fish.measured[-1]
    return None


def lengths_fit(earlier: Sighting, later: Sighting) -> bool:
    """Where only the years are known, the fish is allowed all of both to grow in."""
    days = days_between(earlier, later)
    if days is None:
        days = 366 * ((later.year or 0) - (earlier.year or 0) + 1)
    return could_be_one_fish(earlier.entry, later.entry, days)
