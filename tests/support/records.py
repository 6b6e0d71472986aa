"""Short ways to put records in a store."""

import json
from datetime import date, timedelta

from netlift.analysis.estimates import Analysis
from netlift.forms.form import add_what_it_names
from netlift.records import Catch, Lift, Survey
from netlift.sheets.catch.reading import read_season
from netlift.sheets.imports.catches import import_season
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.sheet import open_sheet

FIRST_DAY = date(2026, 5, 1)


def day(number):
    return FIRST_DAY + timedelta(number - 1)


def add_survey(store, name="Long Lake", **values):
    return store.add_survey(Survey(name=name, **values))


def add_lift(store, survey, number, *catches, station="1", **values):
    """Each catch is a count of unmarked bluegills, or a dict of fields."""
    lift = store.add(Lift(survey=survey.id, day=day(number), station=station, **values))
    fields = [{"species": "Bluegill"} | (each if isinstance(each, dict) else {"count": each}) for each in catches]
    for record in (lift, *store.add_all(Catch(survey=survey.id, lift=lift.id, **each) for each in fields)):
        add_what_it_names(store, record)
    return lift


def add_season_on(store, days, **values):
    """On each day 50 bluegills are marked, and 5 more are recaptured than on the day before."""
    survey = add_survey(store, **values)
    for index, each in enumerate(days):
        catches = [50, recaptures(5 * index)] if index else [50]
        store.edit(add_lift(store, survey, 1, *catches), day=each)
    return survey


def recaptures(count, **values):
    return {"count": count, "recaptured": True, **values}


def load(store, path, name, **options):
    sheet = read_season(open_sheet(path, SheetOptions()), store.find_survey(name))
    return import_season(store, sheet, name, path.name, **options)


def analyse(store, name="Long Lake", method=None):
    return Analysis.of(store.season(store.survey_named(name).id), method)


def estimate(store, name="Long Lake", method=None):
    """Of the survey's first species."""
    return next(analyse(store, name, method).estimates())[1]


def fish(store, name="Long Lake"):
    return store.season(store.survey_named(name).id).fish


def all_records(store):
    return sorted((row[0], sorted(json.loads(row[1]).items()), row[2]) for row in store.database.query(_ALL))


_ALL = "SELECT id, fields, in_conflict FROM records"
