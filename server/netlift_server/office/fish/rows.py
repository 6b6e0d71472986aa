"""A survey's entries as rows, each with its lift."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from netlift.forms.describing import describe
from netlift.records import Catch, Lift, Plan, RecordedLift, Season
from netlift.records.caching import cached
from netlift.store import Store
from netlift.store.database import Database


class Row(NamedTuple):
    lift: Lift
    catch: Catch
    number: int  # the entry's place in its lift, counting void ones too

    def in_words(self) -> str:
        return f"{describe(self.lift)}, entry {self.number} ({describe(self.catch)})"


def rows_of(store: Store, recorded_lifts: Iterable[RecordedLift]) -> list[Row]:
    return [row for recorded in recorded_lifts for row in _rows_of_lift(recorded, store.database)]


@cached
def _rows_of_lift(recorded: RecordedLift, database: Database) -> list[Row]:
    """In order of arrival. A season puts an edited entry last in its lift, which would make corrected rows jump."""
    arrived = database.query("SELECT id FROM records WHERE lift = ? ORDER BY rowid", [recorded.lift.id])
    catches = {catch.id: catch for catch in recorded.catches}
    return [
        Row(recorded.lift, catches[catch_id], number)
        for number, (catch_id,) in enumerate(arrived, start=1)
        if catch_id in catches
    ]


def void_entries(store: Store, season: Season) -> Sequence[RecordedLift]:
    """The season's lifts, each holding its void entries in place of those that count."""
    spelling = store.spelling(season.survey.id)
    by_lift: defaultdict[str, list[Catch]] = defaultdict(list)
    for catch in store.voided(Catch, season.survey.id):
        by_lift[catch.lift].append(spelling.respell(catch))
    lifts = [recorded.lift for recorded in season.recorded_lifts]
    return [RecordedLift(lift, tuple(by_lift[lift.id])) for lift in lifts if lift.id in by_lift]


def unit_of(catch: Catch, unit_field: str, plan: Plan) -> str:
    """The unit that an entry's length or weight is in. One that was stored without a unit is in the plan's."""
    if unit_field == "intercept_unit":
        return catch.intercept_unit or plan.survey.length_unit
    if unit_field == "weight_unit":
        return catch.weight_unit or plan.survey.weight_unit
    return catch.length_unit or plan.protocol(catch.species).length_unit or plan.survey.length_unit
