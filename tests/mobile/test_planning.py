"""Setting a survey up in the boat, by real touches."""

from netlift.records import Species
from netlift.store.planning import add_to_plan, correct
from netlift_app.species_choice import add_species, offers, species_in_order
from tests.support.driver import SIZES
from tests.support.records import add_lift, add_survey


def start(app, preset, *species, **typed):
    app.tap("New survey")
    app.fill(name="Round Lake 2026")
    app.tap(preset)  # what was typed stays
    app.fill(stations="1-4", **typed)
    app.tap("save")
    for name in species:
        app.fill(search=name)
        app.tap(name)
    app.tap("Done")


def plan_on(tablet):
    return tablet.store.plan(tablet.store.survey_named("Round Lake 2026").id)


def test_a_preset_gives_protocols_which_taps_then_change(drive, tablet):
    app = drive(tablet, SIZES["phone"])
    start(app, "Spring walleye and pike", "Walleye", "Yellow perch", marks="LP")
    app.tap("Plan")
    assert "Marked · total length · sex · spine, 5 a class" in app.words()
    assert plan_on(tablet).find_species("Yellow perch").count_only

    app.tap("species Yellow perch", "Length: By class", "Measured as: Fork length", "Measured in each lift: First 50")
    app.tap("Width of a class: 0.5 in", "Also asked: Weight", "Taken for ageing: Scales")
    assert (
        "Only counted · fork length by 0.5-inch class, first 50 of a lift · weight · scales, 10 a class" in app.words()
    )

    app.tap("Done", "species Walleye", "Second clip", "A new mark")
    app.fill(code="AD")
    app.tap("save")
    plan = plan_on(tablet)
    assert (plan.find_species("Walleye").second_clip, plan.mark_for("1").code) == ("AD", "LP")


def test_an_answer_that_adds_questions_stays_under_the_finger(drive, tablet):
    app = drive(tablet, SIZES["phone-sideways"])
    start(app, "Removal", "Rusty crayfish")
    plan = plan_on(tablet)
    assert (plan.survey.design, plan.species[0].count_only) == ("removal", False)
    app.tap("Plan")
    app.tap("species Rusty crayfish")
    app.screen.page.scroll_y = 0.3
    before = app.reach(app.find("Length: By class"))
    app.tap("Length: By class")
    button = app.find("Length: By class")
    assert abs(button.to_window(*button.center)[1] - before[1]) < 2


def test_the_crews_order_outlasts_new_and_renamed_species(drive, tablet):
    app, store = drive(tablet), tablet.store
    start(app, "Plain counting", "Walleye", "Bluegill", "Bowfin")
    survey = plan_on(tablet).survey
    app.tap("Plan")
    app.tap("Order the keys", "Bowfin", "Bluegill", "Done")
    assert add_species(store, survey.id, "Alewife", as_bycatch=True).count_only
    correct(store, plan_on(tablet).find_species("Bowfin"), code="Dogfish")
    order = [each.code for each in species_in_order(store, plan_on(tablet))]
    assert order == ["Dogfish", "Bluegill", "Walleye", "Alewife"]


def test_the_lakes_earlier_species_are_offered_first(tablet):
    store = tablet.store
    for name, lake, species in (("A", "round lake", "Warmouth"), ("B", "Long Lake", "Bowfin")):
        add_to_plan(store, [Species(survey=add_survey(store, name, lake=lake).id, code=species)])
    offered = [fish.name for offer in offers(store, add_survey(store, "C", lake="Round Lake")) for fish in offer.fish]
    assert offered[:3] == ["Warmouth", "Bowfin", "Black crappie"]
    assert (offered.count("Warmouth"), "Mudpuppy" in offered) == (1, True)


def test_a_gear_that_was_only_a_name_can_be_renamed(drive, tablet):
    survey = add_survey(tablet.store, gears=("fyke",))
    add_lift(tablet.store, survey, 1, 5, gear="fyke")
    app = drive(tablet)
    app.tap("Long Lake", "Plan")
    app.tap("gear fyke")
    app.fill(code="4-ft fyke")
    app.tap("save")
    season = tablet.store.season(survey.id)
    assert (season.plan.gear_names, season.recorded_lifts[0].lift.gear) == (["4-ft fyke"], "4-ft fyke")
