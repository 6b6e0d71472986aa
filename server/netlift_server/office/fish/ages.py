"""Ages typed down a list of envelopes."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from netlift.errors import RecordError
from netlift.forms.inputs import WHOLE, Input
from netlift.records import Catch, Season
from netlift.records.base import read_fields
from netlift.records.codes import code_order, fold
from netlift.store import Store
from netlift.wording import counted
from netlift_server.office.fish.batches import find_batch, save_batch
from netlift_server.office.fish.proposal import propose
from netlift_server.office.fish.rows import Row, rows_of

_AGE = Input("age", "The age", WHOLE)


class TypedAge(NamedTuple):
    text: str
    shown: str  # the age that the entry had when this was typed over it


@dataclass(frozen=True)
class Envelope:
    row: Row
    is_shared: bool  # another fish of its species has the same number

    @property
    def age(self) -> str:
        return _AGE.show(self.row.catch.age, "UTC")


def envelopes_of(store: Store, season: Season) -> list[Envelope]:
    """In the order of their numbers, as they lie in the box."""
    rows = [row for row in rows_of(store, season.recorded_lifts) if row.catch.envelope]
    rows.sort(key=lambda row: code_order(row.catch.envelope))
    holders = Counter(_label(row.catch) for row in rows)
    return [Envelope(row, holders[_label(row.catch)] > 1) for row in rows]


def _label(catch: Catch) -> tuple[str, str]:
    return fold(catch.species), fold(catch.envelope)


def far_older(envelopes: Sequence[Envelope]) -> list[Catch]:
    """Fish whose age stands far above the rest of their species, as when 55 is typed for 5."""
    ages_by_species = defaultdict(list)
    catches = [each.row.catch for each in envelopes]
    for catch in catches:
        if catch.age is not None:
            ages_by_species[catch.species].append(catch.age)
    oldest = {species: _oldest_believable(ages) for species, ages in ages_by_species.items()}
    return [catch for catch in catches if catch.age is not None and catch.age > oldest[catch.species]]


def _oldest_believable(ages: list[int]) -> int:
    """Going up from the median, the last age before a leap. What counts as a leap is a rule of thumb."""
    middle = median_low(ages)
    for age, next_age in pairwise(sorted(age for age in ages if age >= middle)):
        if next_age > 2 * age + 5:
            return age
    return max(ages)


def save_ages(store: Store, survey_id: str, batch_id: str, typed: Mapping[str, TypedAge]) -> dict[str, str]:
    """Saves all or nothing. Both `typed` and the faults that are returned are by the id of the entry."""
    with store.database.writing():
        if find_batch(store, survey_id, batch_id):
            return {}
        season = store.season(survey_id)
        envelopes = {each.row.catch.id: each for each in envelopes_of(store, season)}
        ages, faults = {}, {}
        for catch_id, age in typed.items():
            try:
                ages[catch_id] = _read_age(age, envelopes.get(catch_id))
            except RecordError as error:
                faults[catch_id] = str(error)
        if faults:
            return faults
        rows = [envelopes[catch_id].row for catch_id in ages]
        proposal = propose(season, store.spelling(survey_id), rows, lambda catch: {"age": ages[catch.id]})
        if proposal.edits:
            save_batch(store, batch_id, proposal, f"Ages of {counted(len(proposal.edits), 'envelope')}")
        return {}


def _read_age(typed: TypedAge, envelope: Envelope | None) -> int | None:
    if envelope is None:
        raise RecordError("Meanwhile the fish was voided or moved, or its envelope was cleared.")
    age: int | None = read_fields(Catch, {"age": _AGE.read(typed.text, "UTC")})["age"]
    if envelope.age != typed.shown and age != envelope.row.catch.age:
        theirs = f"entered {envelope.age}" if envelope.age else "cleared this age"
        raise RecordError(f"Meanwhile somebody {theirs}. Save again to put yours in its place.")
    return age
