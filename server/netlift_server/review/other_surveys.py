"""Where else a tag is recorded, read through the store's index of tags so that no other season need be loaded."""

import json
from collections.abc import Collection, Iterable
from typing import NamedTuple

from netlift.analysis.tagged_fish import tagged_entries
from netlift.records import Catch, Lift, RecordedLift, Season, Survey
from netlift.records.caching import cached_latest
from netlift.records.codes import fold
from netlift.records.days import Day, day_order
from netlift.records.tags import tag_key, tag_spellings
from netlift.store import Store
from netlift.store.log import Checkpoint


class Capture(NamedTuple):
    survey: Survey
    lift: Lift
    catch: Catch

    def is_before(self, day: Day, survey: Survey) -> bool:
        """Numbered days of two surveys can only be ordered by the surveys' years."""
        own_day = self.lift.day
        if self.survey.id == survey.id or not (isinstance(own_day, int) or isinstance(day, int)):
            return day_order(own_day) < day_order(day)
        own_year = self.survey.year if isinstance(own_day, int) else own_day.year
        year = survey.year if isinstance(day, int) else day.year
        return own_year is not None and year is not None and own_year < year

    def could_be_in(self, survey: Survey) -> bool:
        """A PIT tag's number is used once in the world. Another's may be used again in a different lake."""
        lakes = {fold(self.survey.lake), fold(survey.lake)} - {""}
        return len(lakes) < 2 or len(tag_spellings(self.catch.tag)) > 1


def captures_spelt(store: Store, spellings: Iterable[str], except_in: str = "") -> list[Capture]:
    """Of the entries whose folded tag is one of these, in any survey but one."""
    where = "tag IN (SELECT value FROM json_each(?)) AND survey != ?"
    catches = [
        catch for catch in store.select(Catch, where, [json.dumps(list(spellings)), except_in]) if not catch.void
    ]
    survey_ids = {catch.survey for catch in catches}
    records = {each: store.find(each) for each in survey_ids | {catch.lift for catch in catches}}
    spelling = {survey_id: store.spelling(survey_id) for survey_id in survey_ids}
    captures = []
    for catch in catches:
        survey, lift = records[catch.survey], records[catch.lift]
        if isinstance(survey, Survey) and isinstance(lift, Lift) and not (survey.void or lift.void):
            captures.append(Capture(survey, lift, spelling[survey.id].respell(catch)))
    return captures


class OtherSurveys:
    """Equal to another while none of the surveys has changed, so that results can be cached under it."""

    def __init__(self, store: Store, survey_id: str) -> None:
        self._store, self._survey_id = store, survey_id
        self._heads: list[Checkpoint] = [store.log.head(each) for each in store.survey_ids() if each != survey_id]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OtherSurveys) and self._heads == other._heads

    def __hash__(self) -> int:
        return hash(tuple(self._heads))

    def captures_of(self, keys: Collection[str]) -> list[Capture]:
        if not self._heads or not keys:
            return []
        spellings = (spelling for key in keys for spelling in tag_spellings(key))
        return captures_spelt(self._store, spellings, except_in=self._survey_id)


def captures_elsewhere(season: Season, others: OtherSurveys) -> dict[str, list[Capture]]:
    """Of the season's tags, by their keys."""
    captures: dict[str, list[Capture]] = {}
    for recorded in season.recorded_lifts:
        captures |= _captures_of_lifts_tags(recorded, season.survey, others)
    return captures


@cached_latest
def _captures_of_lifts_tags(recorded: RecordedLift, survey: Survey, others: OtherSurveys) -> dict[str, list[Capture]]:
    captures: dict[str, list[Capture]] = {}
    for capture in others.captures_of([key for key, _ in tagged_entries(recorded)]):
        if capture.could_be_in(survey):
            captures.setdefault(tag_key(capture.catch.tag), []).append(capture)
    return captures
