"""Finding tags, envelopes, lakes, surveys and stations by all or part of their names. What is void is left out."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

from netlift.forms.describing import describe, particulars
from netlift.records import Catch, Lift, Station, Survey
from netlift.records.codes import fold
from netlift.records.tags import tag_key, tag_spellings, written_forms
from netlift.store import Store
from netlift.store.planning import is_retired
from netlift.wording import counted
from netlift_server.office.search.sightings import sightings_of

TAG, ENVELOPE, LAKE, SURVEY, STATION = "tag", "envelope", "lake", "survey", "station"
HITS_SHOWN = 30  # of each kind
TAGS_REMEMBERED = 150_000  # with their other forms, which are slow to work out at each search
# Fewer than four characters would match most ISO tags in one of their forms, so are matched only as recorded.
_PART_OF_ISO_TAG = re.compile(r"[0-9a-f._-]{4,15}")

_NOT_VOID = """NOT instr(fields, '"void": true')"""
# Of a catch or a loss. The + keeps SQLite from going lift by lift, which is slower than one pass over the table.
_COUNTS = f"""{_NOT_VOID}
    AND +survey IN (SELECT id FROM records WHERE kind = 'survey' AND {_NOT_VOID})
    AND (+kind = 'loss' OR +lift IN (SELECT id FROM records WHERE kind = 'lift' AND {_NOT_VOID}))"""


@dataclass(frozen=True)
class Hit:
    kind: str
    target: str  # a tag, a lake's name, or a record's id
    name: str
    detail: str
    is_exact: bool


@dataclass(frozen=True)
class Group:
    """The matches of one kind. `hits` are the first of them, starting with those that are exact."""

    kind: str
    hits: list[Hit]
    total: int


class _Match(NamedTuple):
    target: str
    name: str
    is_exact: bool


def search(store: Store, query: str) -> list[Group]:
    """Case and spaces do not matter. No character is a wildcard."""
    if not fold(query):
        return []
    with store.database.reading():
        surveys = {each.id: each for each in sorted(store.surveys(), key=lambda each: -(each.year or 0))}
        groups = [
            _group(TAG, _tags(store, _wanted(query, TAG)), partial(_about_tag, store)),
            _group(ENVELOPE, _envelopes(store, _wanted(query, ENVELOPE)), partial(_about_envelope, store)),
            _group(LAKE, _lakes(surveys, query), partial(_about_lake, surveys)),
            _group(SURVEY, _surveys(surveys, query), lambda survey_id: surveys[survey_id].lake),
            _group(STATION, _stations(store, surveys, _wanted(query, STATION)), partial(_about_station, store)),
        ]
    return [group for group in groups if group.hits]


def _wanted(query: str, kind: str) -> str:
    """The folded text to look for. Among stations, "station 12" is a search for 12."""
    first_word, _, rest = query.strip().partition(" ")
    return fold(rest if rest and fold(first_word) == kind else query)


def _group(kind: str, matches: list[_Match], detail_of: Callable[[str], str]) -> Group:
    first = sorted(matches, key=lambda match: not match.is_exact)[:HITS_SHOWN]
    hits = [Hit(kind, match.target, match.name, detail_of(match.target), match.is_exact) for match in first]
    return Group(kind, hits, len(matches))


def _tags(store: Store, wanted: str) -> list[_Match]:
    sql = f"""SELECT tag, json_extract(fields, '$.tag') FROM records
              WHERE tag IN (SELECT value FROM json_each(?)) AND {_COUNTS}"""
    wanted_key = tag_key(wanted)
    matches: dict[str, _Match] = {}
    for folded, as_typed in store.database.query(sql, [json.dumps(_tags_that_hold(store, wanted))]):
        if key := _key(folded):
            matches.setdefault(key, _Match(as_typed, as_typed, key == wanted_key))
    return [matches[key] for key in sorted(matches)]


def _tags_that_hold(store: Store, wanted: str) -> list[str]:
    """Folded, and read from the index alone, so those of void records are among them."""
    spellings = tag_spellings(wanted)
    is_whole_iso_tag = len(spellings) > 1
    if is_whole_iso_tag:
        return spellings
    every_tag = "SELECT DISTINCT tag FROM records WHERE tag IS NOT NULL"
    if _PART_OF_ISO_TAG.fullmatch(wanted):
        return [tag for (tag,) in store.database.query(every_tag) if wanted in _every_form(tag)]
    return [tag for (tag,) in store.database.query(f"{every_tag} AND instr(tag, ?)", [wanted])]


@lru_cache(maxsize=TAGS_REMEMBERED)
def _key(tag: str) -> str:
    return tag_key(tag)


@lru_cache(maxsize=TAGS_REMEMBERED)
def _every_form(tag: str) -> str:
    """Joined by a space, which no folded text holds."""
    return " ".join(written_forms(_key(tag)))


def _about_tag(store: Store, tag: str) -> str:
    sightings = [each for each in sightings_of(store, tag) if not each.is_void]
    species = dict.fromkeys(each.entry.species for each in sightings if each.entry.species)
    places = dict.fromkeys(each.survey.lake or each.survey.name for each in sightings)
    return ", ".join([*species, *places, counted(len(sightings), "record")])


def _envelopes(store: Store, wanted: str) -> list[_Match]:
    sql = f"""SELECT id, json_extract(fields, '$.envelope') FROM records
              WHERE instr(fields, '"envelope": "') AND {_COUNTS} ORDER BY rowid DESC"""
    matches = _named(store.database.query(sql), wanted)
    return sorted(matches, key=lambda match: (len(match.name), match.name))


def _about_envelope(store: Store, catch_id: str) -> str:
    catch = store.find(catch_id)
    lift = store.find(catch.lift) if isinstance(catch, Catch) else None
    if catch is None or not isinstance(lift, Lift):
        return "Its record cannot be read"
    spelling = store.spelling(lift.survey)
    survey = store.get(Survey, lift.survey)
    return f"{survey.name} · {describe(spelling.respell(lift))} · {describe(spelling.respell(catch))}"


def _lakes(surveys: dict[str, Survey], query: str) -> list[_Match]:
    lakes = {fold(survey.lake): survey.lake for survey in surveys.values()}
    return _with_words([(lake, lake) for lake in sorted(lakes.values())], query)


def _about_lake(surveys: dict[str, Survey], lake: str) -> str:
    return counted(sum(fold(survey.lake) == fold(lake) for survey in surveys.values()), "survey")


def _surveys(surveys: dict[str, Survey], query: str) -> list[_Match]:
    return _with_words([(survey.id, survey.name) for survey in surveys.values()], query)


def _stations(store: Store, surveys: dict[str, Survey], wanted: str) -> list[_Match]:
    """Those of the latest surveys first."""
    stations = [each for each in store.in_all_surveys(Station) if each.survey in surveys and not is_retired(each)]
    stations.sort(key=lambda station: -(surveys[station.survey].year or 0))
    return _named([(station.id, station.code) for station in stations], wanted)


def _about_station(store: Store, station_id: str) -> str:
    station = store.get(Station, station_id)
    return " · ".join(filter(None, [store.get(Survey, station.survey).name, particulars(station)]))


def _named(targets_and_names: list[tuple[str, str]], wanted: str) -> list[_Match]:
    return [_Match(target, name, fold(name) == wanted) for target, name in targets_and_names if wanted in fold(name)]


def _with_words(targets_and_names: list[tuple[str, str]], query: str) -> list[_Match]:
    """The words may be apart and in any order, so "loon 2025" finds Loon Lake 2025."""
    words = [fold(word) for word in query.split()]
    return [
        _Match(target, name, fold(name) == fold(query))
        for target, name in targets_and_names
        if all(word in fold(name) for word in words)
    ]
