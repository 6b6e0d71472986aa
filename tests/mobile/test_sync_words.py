"""What the tablet says of conflicts and unsent changes, and the names of its hand-over files."""

from netlift.forms.describing import describe_rival
from netlift.store.audit import conflicts
from netlift_app.current_estimates import species_estimates
from tests.support.records import add_lift, add_survey


def test_a_conflict_over_the_target_is_in_percent_as_it_was_typed(tablet):
    store = tablet.store
    survey = add_survey(store)
    seen = store.heads(survey.id)
    store.signed_by("North").edit(survey, seen, target_precision=0.4)
    store.signed_by("South").edit(survey, seen, target_precision=0.07)
    (conflict,) = conflicts(store, survey.id)
    assert {describe_rival(conflict, rival) for rival in conflict.rivals} == {"40%", "7%"}


def test_an_unsent_change_is_called_a_lift_only_if_it_is_to_one(tablet):
    store = tablet.store
    survey = add_survey(store)
    lift = add_lift(store, survey, 1, 5)
    tablet.database.execute("DELETE FROM outbox")
    store.edit(survey, target_precision=0.4)
    assert "Includes 1 unsent change, and no unsent lifts." in species_estimates(tablet, survey.id, None).source
    store.edit(store.entries(lift.id)[0], count=6)
    assert "Includes unsent lifts (2 changes)." in species_estimates(tablet, survey.id, None).source


def test_a_hand_over_file_never_replaces_one_that_is_there(drive, tablet, tmp_path):
    """The earlier one may be a copied tablet's, or hold changes that a damaged database has since lost."""
    add_lift(tablet.store, add_survey(tablet.store), 1, 5)
    stick = tmp_path / "stick"
    stick.mkdir()
    tablet.database.set_setting("handover_folder", str(stick))
    app = drive(tablet)
    app.tap("sync", "Write a hand-over file", "write", "OK")
    (first,) = stick.iterdir()
    first.write_bytes(b"another tablet's")
    app.tap("Write a hand-over file")
    assert f"Write {first.stem}-2.netlift here" in app.words()
    app.tap("write", "OK", "Write a hand-over file", "write")
    assert f"{first.stem}-3.netlift" in app.words()
    assert (first.read_bytes(), len(list(stick.iterdir()))) == (b"another tablet's", 3)
