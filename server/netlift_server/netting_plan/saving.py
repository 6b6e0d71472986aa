"""Saving chosen sites as stations, and a rotation as planned sets. Neither changes what has been netted."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from netlift.forms.day_board import net_sets
from netlift.forms.planned_sets import has_lapsed
from netlift.records import NetSet, Station
from netlift.records.base import stored_fields
from netlift.records.codes import fold, without_leading_zeros
from netlift.store import Store
from netlift.store.planning import add_to_plan
from netlift_server.netting_plan.sites import Draw, Site


@dataclass(frozen=True)
class StationChanges:
    drawn: list[Station]
    reused: list[Station]  # as they are now, before one of `drawn` gives each a position and an area
    dropped: list[Station]  # from an earlier draw, and never netted


def station_changes(store: Store, survey_id: str, sites: Sequence[Site], draw: Draw) -> StationChanges:
    """Sites are numbered from 1, passing over each station that was netted, renamed or placed some other way.

    A station 01 stands for the number 1, since a crew could not tell the two apart.
    """
    netted = {fold(lift.station) for lift in store.lifts(survey_id)}
    netted |= {fold(each.station) for each in net_sets(store, survey_id) if not each.planned}
    free = {
        fold(station.code): station
        for station in store.plan(survey_id).stations
        if fold(station.code) not in netted and (station.drawn_from or station.latitude is None)
    }
    existing = {fold(each.code) for each in store.every(Station, survey_id) if each.renamed_to or not each.void}
    taken = {without_leading_zeros(code) for code in netted | (existing - free.keys())}
    free_codes = {without_leading_zeros(code): code for code in free}
    numbers = (number for number in map(str, itertools.count(1)) if number not in taken)
    codes = (free_codes.get(number, number) for number in numbers)
    drawn = [
        Station(
            survey=survey_id,
            code=code,
            area=site.half,
            latitude=site.position.latitude,
            longitude=site.position.longitude,
            drawn_from=draw.in_words(),
        )
        for site, code in zip(sites, codes, strict=False)
    ]
    used = {station.code for station in drawn}
    return StationChanges(
        drawn=drawn,
        reused=[station for code, station in free.items() if code in used],
        dropped=[station for code, station in free.items() if code not in used and station.drawn_from],
    )


def save_sites(store: Store, survey_id: str, sites: Sequence[Site], draw: Draw) -> StationChanges:
    with store.database.writing():
        changes = station_changes(store, survey_id, sites, draw)
        add_to_plan(store, changes.drawn)
        for station in changes.dropped:
            store.edit(station, void=True)
        dropped = {fold(station.code) for station in changes.dropped}
        for planned in net_sets(store, survey_id):
            if planned.planned and fold(planned.station) in dropped:
                store.edit(planned, replaced=True)
    return changes


def replaceable_sets(store: Store, survey_id: str, today: date) -> list[NetSet]:
    """The planned sets that the crew could still be asked to make."""
    planned = [each for each in net_sets(store, survey_id) if each.planned and not each.is_withdrawn]
    return [each for each in planned if not has_lapsed(each, today)]


def save_rotation(store: Store, survey_id: str, sets: Sequence[NetSet], today: date) -> None:
    """A planned set that is in both plans stays as it is, so saving twice changes nothing."""

    def content(planned: NetSet) -> frozenset[tuple[str, object]]:
        return frozenset(stored_fields(planned).items())

    with store.database.writing():
        to_add = {content(planned): planned for planned in sets}
        for old in replaceable_sets(store, survey_id, today):
            if to_add.pop(content(old), None) is None:
                store.edit(old, replaced=True)
        store.add_all(replace(planned, survey=survey_id) for planned in to_add.values())
