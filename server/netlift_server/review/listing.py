"""Gathering a survey's review items, and accepting them."""

from collections.abc import Iterator

from netlift.analysis.tagged_fish import Finding, tagged_entries
from netlift.forms.describing import describe, describe_conflict
from netlift.records import Catch, Lift, Season
from netlift.records.caching import cached
from netlift.records.days import now_at
from netlift.records.tags import tag_key
from netlift.store import Store
from netlift.store.audit import conflicts
from netlift.store.changes import Change
from netlift.sync.silent_boats import silence_warning, silent_boats
from netlift.wording import counted
from netlift_server.boats import contacts
from netlift_server.review.corrections_left_behind import corrections_left_behind
from netlift_server.review.doubled_entries import ENTERED_TWICE, doubled_lifts
from netlift_server.review.items import Item, grouped
from netlift_server.review.measures import ODD_LENGTH, ODD_WEIGHT, odd_lengths, odd_weights
from netlift_server.review.netting import (
    PROBABLE_DUPLICATE,
    marks_never_applied,
    nets_doubled,
    nets_left_out,
    netting_items,
)
from netlift_server.review.other_surveys import OtherSurveys
from netlift_server.review.survey_clashes import SurveyClash, survey_clashes
from netlift_server.review.tags import tag_items
from netlift_server.review.wrong_units import with_wrong_units_grouped


def review_items(store: Store, season: Season) -> list[Item]:
    """Those that share a cause are the members of one item."""
    return grouped(_waiting(store, season))


def entries_of_group(store: Store, season: Season, group_id: str) -> set[str]:
    """The ids of the entries that still await review for a group's cause, however few they are by now."""
    return {entry for item in _waiting(store, season) if item.group_id == group_id for entry in item.entries}


def accepted_items(store: Store, season: Season) -> list[Item]:
    """Those that would be listed if nobody had accepted them, grouped alike."""
    accepted = _accepted_keys(store, season.survey.id)
    return grouped(item for item in _found(store, season) if item.key in accepted) if accepted else []


def _accepted_keys(store: Store, survey: str) -> set[str]:
    return {key for (key,) in store.database.query("SELECT item FROM accepted_reviews WHERE survey = ?", [survey])}


def _found(store: Store, season: Season) -> list[Item]:
    survey, today = season.survey.id, now_at(season.survey.timezone).date()
    return [
        *(_clash_item(clash) for clash in _unaccepted_clashes(store) if clash.survey.id == survey),
        *_conflicts(store, survey),
        *_silent_boats(store, season),
        *_sheet_warnings(season),
        *nets_left_out(season, today),
        *nets_doubled(season, today),
        *_late_changes(store, survey),
        *_hidden_by_a_void(store, survey),
        *corrections_left_behind(store, survey),
        *_oddities(season),
        *tag_items(season, OtherSurveys(store, survey)),
    ]


def _waiting(store: Store, season: Season) -> list[Item]:
    items = _found(store, season)
    if accepted := _accepted_keys(store, season.survey.id):
        items = [item for item in items if item.conflict or accepted.isdisjoint((item.key, item.former_group_key))]
    return _without_consequences(items, season)


def _without_consequences(items: list[Item], season: Season) -> list[Item]:
    """An item that may only follow from another is listed if it is still there once the other is dealt with."""
    with_odd_length = {item.record for item in items if item.topic == ODD_LENGTH}
    doubled = {item.record for item in items if item.topic in (ENTERED_TWICE, PROBABLE_DUPLICATE)}
    tags_with_odd_length: set[str] = set()
    if with_odd_length:
        for recorded in season.recorded_lifts:
            tags_with_odd_length.update(key for key, catch in tagged_entries(recorded) if catch.id in with_odd_length)

    def is_a_consequence(item: Item) -> bool:
        if item.finding is Finding.IMPOSSIBLE_LENGTH and item.tagged:
            return tag_key(item.tagged.tag) in tags_with_odd_length
        if item.finding is Finding.TWICE_IN_A_DAY and isinstance(item.tagged, Catch):
            return item.tagged.lift in doubled
        return item.topic == ODD_WEIGHT and item.record in with_odd_length

    return [item for item in items if not is_a_consequence(item)]


def clashes_to_review(store: Store) -> list[SurveyClash]:
    """Of every survey, since nobody looks at the review of a closed or void one. A shared item is listed once."""
    by_key = {_clash_item(clash).key: clash for clash in _unaccepted_clashes(store)}
    return list(by_key.values())


def _unaccepted_clashes(store: Store) -> list[SurveyClash]:
    """An item that several surveys share is accepted for them all in the review of any one."""
    sql = "SELECT 1 FROM accepted_reviews WHERE item = ?"
    return [each for each in survey_clashes(store) if not store.database.query(sql, [_clash_item(each).key])]


def _clash_item(clash: SurveyClash) -> Item:
    return Item(clash.topic, clash.text, version=clash.version, is_survey_clash=True)


@cached
def _oddities(season: Season) -> list[Item]:
    measures = with_wrong_units_grouped(season, [*odd_lengths(season), *odd_weights(season)])
    return [*netting_items(season), *doubled_lifts(season), *measures, *marks_never_applied(season)]


def accept(store: Store, survey: str, keys: list[str]) -> None:
    """Take items off the list as right after all. A conflict can only be settled."""
    with store.database.writing() as db:
        db.conn.executemany("INSERT OR IGNORE INTO accepted_reviews VALUES (?, ?)", ([survey, key] for key in keys))


def accept_listed(store: Store, season: Season, keys: list[str]) -> int:
    """Accept the items and groups that have these keys, and return the number of items. A changed group is left."""
    chosen: dict[str, Item] = {}
    for item in review_items(store, season):
        members = item.members or (item,)
        chosen |= {member.key: member for member in members if item.key in keys or member.key in keys}
    with store.database.writing():
        accept(store, season.survey.id, sorted(chosen))
        for item in chosen.values():
            if item.sheet_warning:
                store.edit(item.sheet_warning, accepted=True)
    return len(chosen)


def list_again(store: Store, season: Season, key: str) -> bool:
    """Take back the acceptance of an item, or of a group's members. Returns whether one has this key."""
    for item in accepted_items(store, season):
        if item.key == key:
            rows = [[season.survey.id, member.key] for member in item.members or (item,)]
            with store.database.writing() as db:
                db.conn.executemany("DELETE FROM accepted_reviews WHERE survey = ? AND item = ?", rows)
                if item.sheet_warning:
                    store.edit(item.sheet_warning, accepted=False)
            return True
    return False


def _conflicts(store: Store, survey: str) -> Iterator[Item]:
    for conflict in conflicts(store, survey):
        text = f"{describe_conflict(store, conflict)}. Two edits of its {conflict.subject}."
        yield Item("Conflict", text, conflict.record.id, conflict)


def _silent_boats(store: Store, season: Season) -> Iterator[Item]:
    for boat in silent_boats(store, season.survey, contacts(store)):
        yield Item("Silent boat", silence_warning(boat, season.survey), boat=boat)


def _sheet_warnings(season: Season) -> Iterator[Item]:
    for warning in season.sheet_warnings:
        way_on = "Undo its import and import it again with that settled, or accept this if it was read rightly."
        yield Item("Imported sheet", f"{warning.text} {way_on}", version=warning.id, sheet_warning=warning)


def _late_changes(store: Store, survey: str) -> Iterator[Item]:
    """A lift and its entries are one item."""
    sql = """SELECT coalesce(records.lift, records.id), count(*), max(position), body FROM late_changes
             CROSS JOIN changes ON changes.id = change CROSS JOIN records ON records.id = changes.record
             WHERE changes.survey = ? GROUP BY 1 ORDER BY 3"""
    for record_id, count, _, body in store.database.query(sql, [survey]):
        if store.moved_to(record_id):
            continue
        record, latest = store.find(record_id), Change.from_body(body)
        what = describe(record) if record else "A record"
        text = f"{what}: {counted(count, 'change')} came in after closing, from {latest.by or 'a tablet'}."
        cause = f"records had changes come in after closing, from {latest.by or 'a tablet'}."
        yield Item("After closing", text, record_id if record else "", version=latest.id, cause=cause)


def _hidden_by_a_void(store: Store, survey: str) -> Iterator[Item]:
    for lift in store.voided(Lift, survey):
        if (unseen := len(store.entries(lift.id)) - lift.entries_when_voided) > 0:
            entries = counted(unseen, "entry", "entries")
            text = f"{describe(lift)} was voided unaware of {entries}, now left out."
            yield Item("Voided lift", text, lift.id)
