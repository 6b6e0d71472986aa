"""The list of conflicts and doubtful records that someone at the office should look at."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from netlift.analysis.nets import lifts_inside_another, nets_out_in, overdue_warnings, same_gear
from netlift.analysis.notes import impossible_count
from netlift.analysis.plausibility import FAR_DAYS, far_day, known_marks, odd_length, same_net
from netlift.analysis.tagged_fish import Disagreement, Finding, read_tags
from netlift.analysis.tallies import tallies_of
from netlift.estimators.counts import first_impossible_day
from netlift.forms.describing import describe, describe_conflict
from netlift.records import Catch, Lift, NetSet, RecordedLift, Season
from netlift.records.base import field_label
from netlift.records.caching import cached
from netlift.records.codes import derived_id, fold, split_marks
from netlift.records.days import Day, day_label, day_order, now_at
from netlift.records.effort import effort_in_words
from netlift.store import Store
from netlift.store.audit import Conflict, conflicts
from netlift.store.changes import Change
from netlift.sync.silent_boats import Boat, silence_warning, silent_boats
from netlift.wording import counted, species_name
from netlift_server.boats import contacts
from netlift_server.doubled_losses import doubled_losses
from netlift_server.meetings import Meeting, meetings
from netlift_server.spare_copies import corrections_left_behind

MOST_TAG_ITEMS = 20  # of one cause
NET_LEFT_OUT = "Net left out"


@dataclass(frozen=True)
class Item:
    topic: str
    text: str
    record: str = ""  # the id of the one to look at
    conflict: Conflict | None = None
    version: str = ""  # an accepted item comes back when this changes
    boat: Boat | None = None  # accepting its item says that it has finished
    is_meeting: bool = False  # mended by moving lifts, or by merging

    @property
    def key(self) -> str:
        if self.boat:
            return self.boat.key
        return derived_id(self.topic, self.record, self.version or self.text)


def review_items(store: Store, season: Season) -> list[Item]:
    survey = season.survey.id
    accepted = {key for (key,) in store.database.query("SELECT item FROM accepted_reviews WHERE survey = ?", [survey])}
    items = [
        *(_meeting_item(meeting) for meeting in _unaccepted_meetings(store) if meeting.survey.id == survey),
        *_conflicts(store, survey),
        *_silent_boats(store, season),
        *_nets_left_out(season, now_at(season.survey.timezone).date()),
        *_late_changes(store, survey),
        *_hidden_by_a_void(store, survey),
        *_corrections_left_behind(store, survey),
        *_oddities(season),
    ]
    return [item for item in items if item.conflict or item.key not in accepted]


def meetings_to_review(store: Store) -> list[Meeting]:
    """Of every survey, since nobody looks at the review of a closed or void one. A shared item is listed once."""
    by_key = {_meeting_item(meeting).key: meeting for meeting in _unaccepted_meetings(store)}
    return list(by_key.values())


def _unaccepted_meetings(store: Store) -> list[Meeting]:
    """An item that several surveys share is accepted for them all in the review of any one."""
    sql = "SELECT 1 FROM accepted_reviews WHERE item = ?"
    return [each for each in meetings(store) if not store.database.query(sql, [_meeting_item(each).key])]


def _meeting_item(meeting: Meeting) -> Item:
    return Item(meeting.topic, meeting.text, version=meeting.version, is_meeting=True)


@cached
def _oddities(season: Season) -> list[Item]:
    return [
        *_duplicate_lifts(season),
        *(Item("Losses twice", each.text, each.record) for each in doubled_losses(season)),
        *_duplicate_sets(season),
        *_effort_counted_twice(season),
        *_impossible(season),
        *_odd_days(season),
        *_odd_entries(season),
        *_tags(season),
    ]


def accept(store: Store, survey: str, keys: list[str]) -> None:
    """Take items off the list as right after all. A conflict can only be settled."""
    with store.database.writing() as db:
        db.conn.executemany("INSERT OR IGNORE INTO accepted_reviews VALUES (?, ?)", ([survey, key] for key in keys))


def _conflicts(store: Store, survey: str) -> Iterator[Item]:
    for conflict in conflicts(store, survey):
        text = f"{describe_conflict(store, conflict)}. Two edits of its {field_label(conflict.field)}."
        yield Item("Conflict", text, conflict.record.id, conflict)


def _silent_boats(store: Store, season: Season) -> Iterator[Item]:
    for boat in silent_boats(store, season.survey, contacts(store)):
        yield Item("Silent boat", silence_warning(boat, season.survey), boat=boat)


@cached
def _nets_left_out(season: Season, today: Day) -> list[Item]:
    """An accepted item stays away as the nights mount up, and comes back if the net is lifted and left again."""
    return [
        Item(NET_LEFT_OUT, words, (net.net_set or net.latest).id, version=net.latest.id)
        for words, net in overdue_warnings(nets_out_in(season, today), season.plan, today)
    ]


def _duplicate_sets(season: Season) -> Iterator[Item]:
    places: dict[tuple[Day, str], list[NetSet]] = {}
    for net_set in season.of_kind(NetSet):
        if not net_set.planned and net_set.pulled_on != net_set.day:
            places.setdefault((net_set.day, fold(net_set.station)), []).append(net_set)
    lifted = {(each.lift.day, fold(each.lift.station)) for each in season.recorded_lifts}
    for place, sets in places.items():
        for first, second in combinations(sets[:10], 2):
            if place not in lifted and same_gear(first.gear, second.gear):
                text = f"{describe(second)}, is recorded twice, and is taken for one net. Void one of the two."
                yield Item("Set twice", f"{text} If there were two nets, say so in the other.", second.id)


def _effort_counted_twice(season: Season) -> Iterator[Item]:
    for lift, previous in lifts_inside_another(each.lift for each in season.recorded_lifts):
        effort = effort_in_words(lift.effort, lift.effort_unit)
        text = f"{describe(lift)} has {effort}, but the net was also lifted on {day_label(previous.day)}."
        yield Item("Effort counted twice", text, lift.id)


def _tags(season: Season) -> Iterator[Item]:
    """Many entries of a species with one finding have one cause, such as an imported sheet, and are one item."""
    by_cause: dict[tuple[Finding, str], list[Disagreement]] = {}
    for each in read_tags(season).disagreements:
        by_cause.setdefault((each.finding, fold(each.entry.species)), []).append(each)
    for alike in by_cause.values():
        if len(alike) <= MOST_TAG_ITEMS:
            yield from (Item("Tag", _tag_words(each), each.entry.id) for each in alike)
        else:
            yield Item("Tag", f"{len(alike):,} entries are like this one. {_tag_words(alike[0])}", alike[0].entry.id)


def _tag_words(disagreement: Disagreement) -> str:
    finding, entry, day = disagreement
    return f"{species_name(entry.species)} {entry.tag}, on {day_label(day)}, {finding.value}."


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
        yield Item("After closing", text, record_id if record else "", version=latest.id)


def _hidden_by_a_void(store: Store, survey: str) -> Iterator[Item]:
    for lift in store.voided(Lift, survey):
        if (unseen := len(store.entries(lift.id)) - lift.entries_when_voided) > 0:
            entries = counted(unseen, "entry", "entries")
            text = f"{describe(lift)} was voided unaware of {entries}, now left out."
            yield Item("Voided lift", text, lift.id)


def _corrections_left_behind(store: Store, survey: str) -> Iterator[Item]:
    for each in corrections_left_behind(store, survey):
        yield Item("Correction left behind", each.text, each.record, version=each.latest_change)


def _duplicate_lifts(season: Season) -> Iterator[Item]:
    places: dict[tuple[Day, str], list[RecordedLift]] = {}
    for recorded in season.recorded_lifts:
        places.setdefault((recorded.lift.day, fold(recorded.lift.station)), []).append(recorded)
    for recorded_lifts in places.values():
        for first, second in combinations(recorded_lifts[:10], 2):
            if same_net(first.lift, second.lift):
                text = f"{describe(second.lift)} counts twice, with {first.fish:,} and {second.fish:,} fish."
                yield Item("Probable duplicate", text, second.lift.id, version=first.lift.id)


def _impossible(season: Season) -> Iterator[Item]:
    for species in season.species:
        tallies = tallies_of(season, species)
        if fault := impossible_count(tallies.pooled, tallies.days):
            day = tallies.days[first_impossible_day(tallies.pooled) or 0]
            lifts = (lift.id for lift, catch in season.catches_of(species.code) if catch.recaptured and lift.day == day)
            yield Item("Too many recaptures", f"{species_name(species.code)}. {fault}", next(lifts, ""))


def _odd_days(season: Season) -> Iterator[Item]:
    """The season is the run of days with the most lifts. Any lift far from that run is odd."""
    runs: list[list[Lift]] = []
    for lift in (recorded.lift for recorded in season.recorded_lifts):
        if not runs or day_order(lift.day)[1] - day_order(runs[-1][-1].day)[1] > FAR_DAYS:
            runs.append([])
        runs[-1].append(lift)
    main = max(runs, key=len, default=[])
    outside = [lift for run in runs if run is not main for lift in run]
    for lift in outside:
        if doubt := far_day(lift.day, {main[0].day, main[-1].day}, None):
            yield Item("Odd date", f"{describe(lift)}: {doubt}", lift.id, version=str(lift.day))


def _odd_entries(season: Season) -> Iterator[Item]:
    known = known_marks(season)
    # A sheet that never says which mark was applied gives nothing to compare with.
    marks_are_recorded = any(not season.plan.mark_rules.only_foreign(code) for code in known)
    for recorded in season.recorded_lifts:
        odd_lengths, by_mark = _odd_lengths_and_marks_seen(recorded)
        yield from odd_lengths
        for code, catches in by_mark.items():
            if marks_are_recorded and fold(code) not in known:
                fish = sum(catch.count for catch in catches)
                text = f"{describe(recorded.lift)}: mark {code} was seen on {fish:,} fish, but never applied."
                yield Item("Mark never applied", text, catches[0].id if len(catches) == 1 else recorded.lift.id)


@cached
def _odd_lengths_and_marks_seen(recorded: RecordedLift) -> tuple[list[Item], dict[str, list[Catch]]]:
    odd_lengths, by_mark = [], dict[str, list[Catch]]()
    for catch in recorded.catches:
        if doubt := odd_length(catch):
            odd_lengths.append(Item("Odd length", f"{describe(recorded.lift)}: {doubt}", catch.id))
        if catch.mark:
            for code in split_marks(catch.mark):
                by_mark.setdefault(code, []).append(catch)
    return odd_lengths, by_mark
