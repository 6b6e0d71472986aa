"""What the table of a lift's fish saves, asks and refuses, through its routes."""

import html
import re
from dataclasses import replace

import pytest

from netlift.errors import NetliftError, StorageError
from netlift.records import Gear, Mark, NetSet, Species, Station
from netlift.records.codes import new_id
from netlift_server.office.entry import checking
from netlift_server.office.entry.columns import columns_of
from netlift_server.office.entry.lines import Usual
from netlift_server.office.entry.pasting import read_paste
from tests.support.records import add_lift, add_survey, day

MARKED, UNMARKED = "released_marked", "released_unmarked"


class Typist:
    """Sends a draft as the page's script does."""

    def __init__(self, office, *plan, **survey):
        self.office, self.store, self.token = office, office.store, office.csrf()
        self.survey = add_survey(self.store, year=2026, **survey)
        usual = [Species(code="Bluegill"), Station(code="1", gear="trap net"), Mark(code="LP")]
        self.store.add_all({each.id: replace(each, survey=self.survey.id) for each in usual + list(plan)}.values())

    def start(self, *lines, **heading):
        self.draft = {"id": new_id(), "lift": new_id(), "accepted": []}
        self.draft["heading"] = {"day": "2026-05-06", "station": "1", **heading}
        self.draft["lines"] = [{"id": new_id(), "shown": None, "cells": cells, "removed": False} for cells in lines]
        return self

    def open(self, lift, removed=False, **typed):
        """Types over the first line of a saved lift."""
        catch = self.store.entries(lift.id)[0]
        shown = Usual(self.store.plan(self.survey.id), lift).cells(catch)
        line = {"id": catch.id, "shown": shown, "cells": shown | typed, "removed": removed}
        self.draft = {"id": new_id(), "lift": lift.id, "accepted": [], "heading": None, "lines": [line]}
        return self

    def save(self):
        """The problems that stopped it, of which there are none if it was saved."""
        url, before = f"/surveys/{self.survey.id}/enter/save", self.store.log.head()
        self.reply = self.office.client.post(url, json=self.draft, headers={"X-CSRFToken": self.token}).json
        assert "next" in self.reply or self.store.log.head() == before
        return [] if "next" in self.reply else self.reply["problems"]

    def agree(self):
        (question,) = self.save()
        self.draft["accepted"] += [each["accept"] for each in question["choices"] if each["accept"]]
        assert self.save() == []
        return question

    def fish(self, *fields):
        catches = self.store.recorded_lift(self.draft["lift"]).catches
        return [tuple(getattr(each, name) for name in fields) for each in catches]


def labels(question):
    return [choice["label"] for choice in question["choices"]]


TALLY = {"species": "b", "unmarked": "10", "recaptures": "3", "dead_unmarked": "2", "dead_marked": "1"}


@pytest.mark.parametrize(
    ("plan", "survey", "new_fish", "recaptures"),
    [
        ([], {}, (MARKED, "LP"), (MARKED, "")),
        ([], {"design": "removal"}, ("removed", ""), ("removed", "")),
        ([Species(code="Bluegill", count_only=True)], {}, (UNMARKED, ""), (MARKED, "")),
        ([Gear(code="trap net", gives_no_marks=True)], {}, (UNMARKED, ""), (MARKED, "")),
        ([Species(code="Bluegill", second_clip="AD"), Mark(code="AD")], {}, (MARKED, "LP"), (MARKED, "AD")),
    ],
)
def test_fates_and_marks_are_those_of_the_boat(office, plan, survey, new_fish, recaptures):
    typist = Typist(office, *plan, **survey).start(TALLY)
    assert typist.save() == []
    assert typist.fish("count", "recaptured", "mark", "fate", "mark_applied") == [
        (8, False, "", *new_fish),
        (2, True, "LP", *recaptures),
        (2, False, "", "dead", ""),
        (1, True, "LP", "dead", ""),
    ]


def test_measured_fish_take_units_classes_and_the_species_above(office):
    by_class = Species(code="Bluegill", measuring="class")
    typist = Typist(office, by_class, Species(code="Walleye", measuring="exact"), Mark(code="AD", foreign=True))
    typist.start(
        {"species": "b", "length": "5", "unmarked": "4"},
        {"species": "w", "length": "15,5", "sex": "f", "weight": "12 oz", "age": "IV"},
        {"length": "400mm", "mark": "lp"},
        {"length": "16", "mark": "ad", "recaptures": "y"},
    )
    assert typist.save() == []
    assert typist.fish("species", "count", "length", "length_unit", "length_class", "recaptured", "mark_applied") == [
        ("Bluegill", 4, 5.5, "in", 1, False, "LP"),
        ("Walleye", 1, 15.5, "in", None, False, "LP"),
        ("Walleye", 1, 400, "mm", None, True, ""),
        ("Walleye", 1, 16, "in", None, False, "LP"),
    ]
    assert typist.fish("sex", "weight", "weight_unit", "age")[1] == ("F", 12, "oz", 4)
    assert typist.start({"species": "b", "length": "5"}, {"length": "5.3"}, day="7 May").save() == []
    assert typist.fish("length", "length_class") == [(5, None), (5.3, None)]
    shown = [each.name for each in columns_of(office.store.plan(typist.survey.id)) if each.is_shown]
    assert shown == ["species", "length", "unmarked", "recaptures", "mark", "dead_unmarked", "dead_marked"]


def test_a_fault_names_its_cell_and_nothing_is_saved(office):
    faulty = [
        ({"unmarked": "-1"}, "unmarked", "negative"),
        ({"unmarked": "1.5"}, "unmarked", "whole number"),
        ({"species": "Bluegill"}, "unmarked", "How many"),
        ({"unmarked": "1", "dead_unmarked": "2"}, "dead_unmarked", "More are dead"),
        ({"unmarked": "1", "recaptures": "1", "tag": "A1"}, "tag", "one fish"),
        ({"tag": "9.89E+14"}, "tag", "Excel has lost"),
        ({"length": "9" * 400}, "length", "not a number"),
        ({"length": "5 lb"}, "length", "one of in, mm, cm"),
        ({"unmarked": "4", "mark": "LP"}, "mark", "is a recapture"),
        ({"unmarked": "4", "fate": "eaten"}, "fate", "must be released"),
        ({"unmarked": "4", "note": "a\x00"}, "note", "control characters"),
    ]
    typist = Typist(office).start(TALLY, *(cells for cells, _, _ in faulty))
    for problem, line, (_, column, words) in zip(typist.save(), typist.draft["lines"][1:], faulty, strict=True):
        assert (problem["kind"], problem["line"], problem["column"]) == ("fault", line["id"], column)
        assert words in problem["words"]


def test_a_save_that_fails_half_way_keeps_nothing(office, monkeypatch):
    def full_disk(*_):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(checking, "add_what_it_names", full_disk)
    typist = Typist(office).start(TALLY)
    with pytest.raises(KeyError):
        typist.save()
    assert typist.reply == {"error": "The disk is full."}
    assert not office.store.lifts(typist.survey.id)


def test_unknown_codes_doubtful_dates_second_lifts_and_closed_surveys_are_asked_about(office):
    typist = Typist(office, Species(code="Black Crappie"), Station(code="07"))
    (question,) = typist.start(TALLY).save()
    assert labels(question)[:2] == ["Black Crappie", "Bluegill"]
    line = TALLY | {"species": "blu"}
    (question,) = typist.start(line, day="5/6").save()
    assert labels(question) == ["6 May 2026", "5 June 2026"]
    assert labels(typist.start(line, station="7").agree()) == ["07", 'Add "7" as a new station']
    assert labels(typist.start(TALLY | {"species": "Blugill"}).agree())[0] == "Bluegill"
    assert office.store.plan(typist.survey.id).find_species("Blugill")
    line = TALLY | {"species": "Bluegill"}
    assert "already has 1 lift on 2026-05-06, with 13 fish" in typist.start(line).agree()["words"]
    assert "far from" in typist.start(line, day="2025-05-06").agree()["words"]
    assert labels(typist.start(station="07").agree()) == ["The net was empty"]
    office.store.edit(typist.survey, closed=True)
    assert "closed" in typist.start(line, day="May 7").agree()["words"]


def test_effort_follows_the_net_set_unless_it_is_typed(office):
    typist = Typist(office, Gear(code="boom shocker", effort_unit="hour"))
    office.store.add(NetSet(survey=typist.survey.id, day=day(3), station="1", gear="fyke net", nets=2))
    assert labels(typist.start(TALLY).agree()) == ["It fished 6 net-nights"]
    assert typist.start(TALLY, day="7 May", effort="1", set_at="2026-05-04 08:00", lifted_at="09:00").save() == []
    assert typist.start(TALLY, gear="boom shocker").save()[0]["words"] == "Give the effort, in hours."
    assert typist.start(TALLY, gear="boom shocker", set_at="2026-05-06 21:00", lifted_at="22:30").save() == []
    lifts = [(each.gear, each.effort, each.effort_unit) for each in office.store.lifts(typist.survey.id)]
    assert lifts == [("fyke net", 6, ""), ("fyke net", 1, ""), ("boom shocker", 1.5, "hour")]


def test_a_draft_sent_again_adds_nothing_twice(office):
    typist = Typist(office).start(TALLY)
    assert typist.save() == []
    head = office.store.log.head()
    assert (typist.save(), office.store.log.head()) == ([], head)
    typist.draft["lines"][0]["cells"] = {"species": "b", "recaptures": "5"}
    typist.agree()
    assert typist.fish("count", "recaptured") == [(5, True)]

    typist.open(add_lift(office.store, typist.survey, 7, 10), recaptures="3", dead_unmarked="2")
    assert typist.save() == typist.save() == []
    assert typist.fish("count", "recaptured", "fate") == [(8, False, MARKED), (3, True, MARKED), (2, False, "dead")]


def test_a_colleagues_edit_is_kept_or_asked_about(office):
    typist, store = Typist(office), office.store
    lift = add_lift(store, typist.survey, 6, {"count": 10, "mark_applied": "LP", "length": 153.0, "length_unit": "mm"})

    def colleague(**values):
        store.edit(store.entries(lift.id)[0], **values)

    typist.open(lift, unmarked="12")
    colleague(age=3)
    assert typist.save() == []
    assert typist.fish("count", "age", "length", "length_unit", "mark_applied") == [(12, 3, 153, "mm", "LP")]
    typist.open(lift, unmarked="13")
    colleague(count=20)
    assert "20 × Bluegill" in typist.agree()["words"]
    typist.open(lift, unmarked="14")
    colleague(void=True)
    assert "removed" in typist.agree()["words"]
    assert typist.fish("count") == [(14,)]
    typist.open(lift, removed=True)
    colleague(age=4)
    typist.agree()
    assert typist.fish("count") == []


def test_correcting_a_saved_line_neither_doubles_its_fish_nor_gives_it_a_mark(office):
    typist = Typist(office, Mark(code="AD", foreign=True))
    measured = add_lift(office.store, typist.survey, 6, {"length": 6.0, "length_unit": "in"})
    assert "one measured fish" in typist.open(measured, recaptures="1").save()[0]["words"]
    assert typist.open(measured, unmarked="", recaptures="y").save() == []
    assert typist.fish("count", "recaptured", "mark", "mark_applied") == [(1, True, "LP", "")]
    foreign = add_lift(office.store, typist.survey, 7, {"count": 2, "recaptured": True, "mark": "AD"})
    assert typist.open(foreign, recaptures="3").save() == []
    assert typist.fish("count", "mark", "mark_applied") == [(3, "AD", "")]


@pytest.mark.parametrize(
    "lines",
    [
        [{"species": "b", "unmarked": "4", "recaptures": "1"}, {"species": "w", "unmarked": "2"}, {"unmarked": "7"}],
        [{"species": "b", "unmarked": "7"}, {"unmarked": "7"}],
        [
            {"species": "b", "unmarked": "9"},
            {"species": "w", "length": "15"},
            {"length": "16", "unmarked": "6"},
            {"species": "Walleye", "unmarked": "7"},
        ],
    ],
)
def test_a_total_with_no_label_is_asked_about(office, lines):
    typist = Typist(office, Species(code="Walleye")).start(*lines)
    question = typist.agree()
    assert question["line"] == typist.draft["lines"][-1]["id"]
    assert "7 fish" in question["words"]
    assert question["choices"][0]["drop_line"]


def test_a_count_of_another_species_or_length_is_no_total(office):
    typist = Typist(office, Species(code="Walleye")).start(
        {"species": "b", "unmarked": "3"}, {"species": "w", "unmarked": "3"}, {"length": "15", "unmarked": "6"}
    )
    assert typist.save() == []


def test_a_note_that_contradicts_its_line_is_asked_about_once(office):
    typist = Typist(office).start({"length": "5", "note": "Recap, torn fin"})
    assert "recapture" in typist.agree()["words"]
    assert "dead" in typist.start({"length": "5", "note": "found dead"}, day="7 May").agree()["words"]
    assert typist.open(office.store.find(typist.draft["lift"]), length="6").save() == []
    assert typist.start(TALLY | {"note": "one recap dead"}, day="8 May").save() == []


@pytest.mark.parametrize(
    ("preset", "measures"), [("spring", ["length", "sex", "envelope"]), ("panfish", ["length", "envelope"]), ("", [])]
)
def test_the_first_lift_has_the_columns_of_the_kind_of_survey(office, preset, measures):
    survey = add_survey(office.store, preset=preset)
    shown = {each.name for each in columns_of(office.store.plan(survey.id)) if each.is_shown}
    assert shown == {"species", "unmarked", "recaptures", "dead_unmarked", "dead_marked", *measures}


def plain_form(office, url, **typed):
    """What a browser would post from the page."""
    hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', office.client.get(url).text)
    return {name: html.unescape(value) for name, value in hidden} | typed


def test_the_plain_form_asks_before_it_adds_a_lift_to_a_closed_survey(office):
    survey = add_survey(office.store, year=2026)
    url = f"/surveys/{survey.id}/new/lift"
    form = plain_form(office, url, day="2026-05-06", effort="1", station="East bay")
    office.store.edit(survey, closed=True)
    asked = office.client.post(url, data=form).text
    assert not office.store.lifts(survey.id)
    assert 'name="though_closed"' in asked
    assert 'value="East bay"' in asked
    office.client.post(url, data=form | {"though_closed": "yes"})
    assert len(office.store.lifts(survey.id)) == 1


def test_a_plain_form_posted_twice_adds_its_fish_once(office):
    survey = add_survey(office.store, year=2026)
    lift = add_lift(office.store, survey, 6)
    url = f"/surveys/{survey.id}/new/catch?lift={lift.id}"
    typed = {"species": "Bluegill", "count": "4", "fate": MARKED}
    form = plain_form(office, url, **typed)
    office.client.post(url, data=form)
    assert "saved already" in office.client.post(url, data=form, follow_redirects=True).text
    office.client.post(url, data=form | {"count": "5"})  # after Back
    office.client.post(url, data=plain_form(office, url, **typed))
    assert [each.count for each in office.store.entries(lift.id)] == [4, 5, 4]


IN_VIEW = ["species", "unmarked", "recaptures"]
EVERY = [*IN_VIEW, "length", "mark", "dead_unmarked", "dead_marked", "fate", "note"]


def pasted(text):
    lines = read_paste(text, IN_VIEW, EVERY).lines
    return [{name: cell for name, cell in cells.items() if cell} for cells in lines]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        (
            "b\t4\t1\r\n\t\t\r\np\t2\r\n\r\n",
            [{"species": "b", "unmarked": "4", "recaptures": "1"}, {}, {"species": "p", "unmarked": "2"}],
        ),
        ("\r\nCaught\tSpp\tRecaps\r\n9\tb\t2\r\n", [{"species": "b", "unmarked": "7", "recaptures": "2"}]),
        ("Species\tTL (mm)\tRecap\nb\t150\tY\n", [{"species": "b", "length": "150 mm", "recaptures": "1"}]),
        (
            'Species\tNumber\tDead\tNotes\nb\t5\t1\t"a\tb\nc"\n',
            [{"species": "b", "unmarked": "5", "dead_unmarked": "1", "note": "a\tb\nc"}],
        ),
        (
            "Species\tUnmarked\tMarked\nb\t9\t6\n",
            [{"species": "b", "unmarked": "6"}, {"species": "b", "unmarked": "3", "fate": "Released unmarked"}],
        ),
    ],
)
def test_a_paste_is_read_with_or_without_headers(text, lines):
    assert pasted(text) == lines


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("b\t1\t2\t3\n", "more columns"),
        ("Species\tCaught\tR\nb\t5\t1\n", 'what "R" holds'),
        ("Station\tSpecies\tCount\n1\tb\t5\n2\tb\t5\n", "one lift at a time"),
        ("Species\tCaught\tRecaps\nb\t1\t2\n", "Row 2: .* do not add up"),
        ("Species\tUnmarked\tRecaps\tDead\nb\t5\t2\t1\n", "whether the dead were marked"),
    ],
)
def test_a_paste_that_could_be_miscounted_is_refused(text, words):
    with pytest.raises(NetliftError, match=words):
        pasted(text)


def test_a_paste_names_a_title_that_it_leaves_out_and_a_last_row_that_may_be_no_fish():
    read = read_paste("Long Lake, net 1\n\nSpecies\tLength\nw\t15\nw\t16\n\n\t15.5\n", IN_VIEW, EVERY)
    assert [cells["length"] for cells in read.lines if cells] == ["15", "16", "15.5"]
    last_row, title = read.notes
    assert "Long Lake, net 1" in title
    assert "last row has no species" in last_row
    assert read_paste("Species\tLength\nw\t15\n\t16\n\t17\n", IN_VIEW, EVERY).notes == []
