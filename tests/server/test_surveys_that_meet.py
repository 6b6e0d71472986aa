"""A new season is a new survey, and the office can part and merge what the tablets could not tell apart."""

from datetime import date

import pytest

from netlift.errors import RecordError
from netlift.records import Catch, Lift, Loss, Mark, NetSet, Survey
from netlift.records.codes import derived_id
from netlift.store.audit import conflicts
from netlift.store.planning import add_to_plan, correct
from netlift_app.sync.client import sync
from netlift_server import moving
from netlift_server.intake import take_in
from netlift_server.review import review_items
from netlift_server.senders import SYNC, Sender, sent_by
from tests.shared.store.test_merging import changes_of
from tests.support.records import add_lift, add_survey, day, fish, load


def meet(office, *boats):
    for boat in boats:
        take_in(office, changes_of(boat))
    for boat in boats:
        boat.log.receive(changes_of(office), check_fields=False)


def start_as_release_1(store, year):
    survey_id = derived_id("survey", "longlake", "0")
    return store.add(Survey(id=survey_id, survey=survey_id, name="Long Lake", year=year))


def move_day(store, source, number, target):
    return moving.move(store, source, moving.records_of_days(store, source.id, day(number), day(number)), target)


@pytest.fixture
def boat(tablet):
    return tablet.store


@pytest.fixture
def two(store, boat):
    """Long Lake has lifts of 1 and 20 fish, and Round Lake one of 300."""
    long, round_ = add_survey(store), add_survey(store, "Round Lake")
    add_lift(store, long, 1, 1)
    lift = add_lift(store, long, 2, {"count": 20, "species": "Pike", "mark_applied": "LP"})
    add_lift(store, round_, 3, 300)
    meet(store, boat)
    return long, round_, lift


@pytest.mark.parametrize("ending", ["closed", "void"])
def test_a_new_years_survey_is_new_and_two_boats_share_it(store, new_tablet, ending):
    old = add_survey(store, year=2025)
    add_lift(store, old, 1, 1)
    store.edit(old, **{ending: True})
    boats = [new_tablet(name).store for name in ("North", "South")]
    for each in boats:
        add_lift(each, add_survey(each, year=2026), 400, 20)
    meet(store, *boats)
    assert (store.season(old.id).fish, fish(store), fish(boats[0])) == (1, 40, 40)
    if ending == "closed":
        assert fish(store, "Long Lake (2025)") == 1


def test_a_tablet_that_has_synced_starts_a_new_survey_even_in_the_year_of_a_closed_one(server, tablet):
    with server.store() as office:
        old = office.edit(add_survey(office, year=date.today().year), closed=True)
    sync(server.pair(tablet))
    assert tablet.store.surveys() == []
    assert add_survey(tablet.store, year=old.year).id != old.id


@pytest.mark.parametrize("ending", ["closed", "void"])
def test_the_office_is_told_of_a_season_that_joined_an_old_one_and_parts_them(office, boat, ending):
    store = office.store
    old = start_as_release_1(store, 2026)
    add_lift(store, old, 1, 1)
    store.edit(old, **{ending: True})
    add_lift(boat, start_as_release_1(boat, 2026), 150, 20)
    boat.add(Loss(survey=old.id, day=day(150), count=2))
    boat.add(NetSet(survey=old.id, day=day(150), station="1"))
    meet(store, boat)
    assert "went into the old survey" in office.open("/").text
    office.follow("Review it").follow("Move or merge").press("Move", name="Long Lake autumn")
    assert "Moved 1 lift" in office.text
    meet(store, boat)
    new = boat.season(boat.survey_named("Long Lake autumn").id)
    assert (boat.season(old.id).fish, new.fish, len(new.losses), len(new.of_kind(NetSet))) == (1, 20, 1, 1)


def test_one_season_started_under_two_ids_is_offered_for_merging(office, boat):
    store = office.store
    add_lift(store, add_survey(store, year=2026), 1, 1)
    theirs = start_as_release_1(boat, 2026)
    add_lift(boat, theirs, 2, 20)
    meet(store, boat)
    with pytest.raises(RecordError, match=theirs.id):
        fish(store)
    assert fish(store, theirs.id) == 20
    office.open("/").follow("Review it").follow("Move or merge").choose("Into", "Long Lake").press("Merge")
    assert fish(store) == 21
    assert "surveys are called" not in office.open("/").text


def test_the_surveys_of_one_name_are_one_item_which_is_accepted_once(office):
    def warnings(url):
        return office.open(url).text.count('surveys are called "Long Lake"')

    def arrive(year):
        start = {"id": f"start{year}", "kind": "survey", "record": f"s{year}", "survey": f"s{year}", "parents": []}
        office.sync(office.token(), changes=[start | {"fields": {"name": "Long Lake", "year": year}}])
        return f"/surveys/s{year}/review"

    reviews = [arrive(year) for year in (2024, 2025, 2026)]
    assert [warnings(url) for url in ["/", *reviews]] == [1, 1, 1, 1]
    assert '3 surveys are called "Long Lake" (2024, open; 2025, open; 2026, open).' in office.open("/").text
    office.follow("Review it").press("Accept as it is")
    assert [warnings(url) for url in ["/", *reviews]] == [0, 0, 0, 0]
    arrive(2027)
    assert warnings("/") == 1


def test_what_a_boat_does_in_a_moved_lift_follows_it_through_every_move(store, boat, two):
    long, round_, lift = two
    third = add_survey(store, "Third Lake")
    for _ in range(2):
        moving.move(store, long, [lift], round_)
    move_day(store, round_, 2, third)
    boat.edit(boat.entries(lift.id)[0], count=25)
    boat.add(Catch(survey=long.id, lift=lift.id, species="Pike", count=4000))
    boat.edit(lift, crew="Ann")
    meet(store, boat)
    assert [fish(boat, each.name) for each in (long, round_, third)] == [1, 300, 4025]
    assert (boat.lifts(third.id)[0].crew, boat.plan(third.id).species[0].code) == ("Ann", "Pike")
    move_day(store, third, 2, long)
    assert [fish(store, each.name) for each in (long, round_, third)] == [4026, 300, 0]
    assert [conflicts(store, each.id) for each in (long, round_, third)] == [[], [], []]


@pytest.mark.parametrize("voids", [[False], [False, True]])
def test_restoring_or_voiding_what_a_move_left_behind_changes_no_count(store, boat, two, voids):
    long, round_, lift = two
    moving.move(store, long, [lift], round_)
    meet(store, boat)
    assert boat.edit(boat.get(Lift, lift.id), void=False).void
    for void in voids:  # as release 1 does
        boat.write(lift, {"void": void})
    meet(store, boat)
    assert (fish(boat), fish(boat, "Round Lake")) == (1, 320)


def test_a_boat_can_go_on_in_a_merged_survey(store, boat, two):
    long, round_, _ = two
    for _ in range(2):
        moving.merge_surveys(store, long, round_)
    store.edit(round_, closed=True)
    add_lift(boat, long, 4, 4000)
    boat.add(Loss(survey=long.id, day=day(4)))
    meet(store, boat)
    season = store.season(round_.id)
    assert ([each.name for each in boat.surveys()], fish(boat), len(season.losses)) == (["Round Lake"], 4321, 1)
    assert "After closing" in {item.topic for item in review_items(store, season)}


def test_moves_made_before_and_after_a_restore_count_each_fish_once(store, boat, new_tablet, two):
    long, round_, lift = two
    third, lost = add_survey(store, "Third Lake"), new_tablet("lost server").store
    meet(store, lost)
    moving.move(lost, long, [lift], third)
    moving.merge_surveys(lost, round_, long)
    moving.merge_surveys(store, long, round_)
    meet(store, lost)
    assert sum(store.season(each.id).fish for each in store.surveys()) == 321


@pytest.mark.parametrize("moved_on", [False, True])
def test_fish_entered_in_either_copy_of_a_lift_moved_twice_are_kept(store, new_tablet, two, moved_on):
    long, round_, lift = two
    third, fourth = add_survey(store, "Third Lake"), add_survey(store, "Fourth Lake")
    lost = new_tablet("lost server").store
    meet(store, lost)
    entries = []
    for server, target, count in ((lost, third, 4000), (store, round_, 50_000)):
        moving.move(server, long, [lift], target)
        if moved_on:
            move_day(server, target, 2, fourth)
        (copy,) = moving.records_of_days(server, (fourth if moved_on else target).id, day(2), day(2))
        entries.append(server.add(Catch(survey=copy.survey, lift=copy.id, species="Pike", count=count)))
    meet(store, lost)
    assert sum(store.season(each.id).fish for each in store.surveys()) == 54_321
    for entry in entries:
        lost.edit(entry, count=entry.count * 2)
    meet(store, lost)
    assert sum(store.season(each.id).fish for each in store.surveys()) == 108_321


def test_a_correction_made_in_the_copy_that_does_not_count_is_listed_for_review(store, new_tablet, two):
    long, round_, lift = two
    third, lost = add_survey(store, "Third Lake"), new_tablet("lost server").store
    meet(store, lost)
    for server, target in ((lost, third), (store, round_)):
        moving.move(server, long, [lift], target)
        (copy,) = moving.records_of_days(server, target.id, day(2), day(2))
        server.edit(server.entries(copy.id)[0], count=25)
    meet(store, lost)
    counting, spare = sorted((round_, third), key=lambda survey: survey.id)
    listed = {}
    for survey in store.surveys():
        items = review_items(store, store.season(survey.id))
        listed[survey.id] = [item for item in items if item.topic == "Correction left behind"]
    (item,) = listed.pop(spare.id)
    assert "25 × Pike" in item.text and f'"{counting.name}"' in item.text
    assert not any(listed.values())


def test_a_sheet_is_counted_once_after_a_merge_and_beside_a_later_namesake(store, boat, tmp_path):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("date,station,species,count\n2025-05-01,1,Pike,7\n2025-05-02,1,Pike,30\n")
    load(store, sheet, "Long Lake")
    load(store, sheet, "Long L")
    assert moving.merge_surveys(store, store.survey_named("Long L"), store.survey_named("Long Lake")) == 2
    add_survey(boat, year=2026, design="removal")
    meet(store, boat)
    assert load(store, sheet, "Long Lake").already_imported
    assert load(store, sheet, "Long L").already_imported
    assert (fish(store, "Long Lake (2025)"), fish(store)) == (37, 0)


def test_a_move_that_would_change_what_an_entry_means_is_refused(store, two):
    long, round_, lift = two
    add_to_plan(store, [Mark(survey=long.id, code="LP"), Mark(survey=round_.id, code="LP", foreign=True)])
    with pytest.raises(RecordError, match="foreign in only one"):
        moving.move(store, long, [lift], round_)
    correct(store, store.plan(long.id).species[0], code="Pumpkinseed")
    with pytest.raises(RecordError, match="was renamed"):
        move_day(store, long, 1, round_)
    assert (fish(store), fish(store, "Round Lake")) == (21, 300)


@pytest.mark.parametrize("surviving", ["Long Lake", "New Lake"])
def test_half_a_move_that_outlives_the_server_is_completed(store, new_tablet, two, surviving):
    """A tablet had fetched only one of the two surveys when the server was restored."""
    long, _, lift = two
    lost = new_tablet("lost server").store
    meet(store, lost)
    moving.move(lost, long, [lift], add_survey(lost, "New Lake"))
    take_in(store, [each for each in changes_of(lost) if each["survey"] == lost.survey_named(surviving).id])
    assert sorted(store.season(each.id).fish for each in store.surveys()) == [1, 20, 300]
    meet(store, lost)
    assert (fish(store), fish(store, "New Lake")) == (1, 20)


def test_lifts_of_a_net_and_day_that_the_other_survey_has_are_moved_only_when_that_is_confirmed(office):
    store = office.store
    long, round_ = add_survey(store), add_survey(store, "Round Lake")
    add_lift(store, long, 1, 1)
    add_lift(store, round_, 1, 20)
    add_lift(store, round_, 2, 300)
    office.open(f"/surveys/{round_.id}/move").choose("Into", "Long Lake").press("Merge")
    assert 'Nothing was moved. "Long Lake" already has the net and day of 1 lift' in office.text
    assert (store.season(long.id).fish, store.season(round_.id).fish) == (1, 320)
    office.tick("Merge all the same").press("Merge")
    assert store.season(long.id).fish == 321


def test_a_merge_is_taken_back_by_moving_the_lifts_that_came_with_it(office):
    store = office.store
    long, round_ = add_survey(store), add_survey(store, "Round Lake")
    add_lift(store, long, 1, 1)
    assert "Came from" not in office.open(f"/surveys/{long.id}/move").text
    add_lift(store, round_, 1, 20)
    add_lift(store, round_, 2, 300)
    moving.merge_surveys(store, round_, long)
    office.open(f"/surveys/{long.id}/move").choose("Came from", "Round Lake").choose("From", str(day(1)))
    office.press("Move", name="Round Lake")
    assert (store.season(long.id).fish, fish(store, "Round Lake")) == (1, 320)


def test_a_moved_lifts_history_names_its_first_sender_and_the_survey_that_it_left(office, boat):
    store = office.store
    long, round_ = add_survey(store), add_survey(boat, "Round Lake")
    add_lift(boat, round_, 1, 20)
    take_in(sent_by(store, Sender(SYNC, "north", "North")), changes_of(boat))
    office.open(f"/surveys/{round_.id}/move").choose("Into", "Long Lake").press("Merge")
    (lift,) = store.lifts(long.id)
    moved, made = office.open(f"/records/{lift.id}").text.split("History")[-1].split('Moved from "Round Lake"')
    assert "Account Editor" in moved
    assert "Tablet North, by sync" in made and "Account Editor" not in made
