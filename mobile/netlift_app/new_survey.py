"""Starting a survey in the boat, from a handful of answers."""

from collections.abc import Mapping
from dataclasses import replace

from netlift.errors import RecordError
from netlift.forms.form import Form, blank_survey
from netlift.forms.inputs import CODES, FLAG, Input
from netlift.records import Mark, Plan, Station, Survey
from netlift.store import Store
from netlift.store.planning import add_to_plan, copy_survey, next_season

_STATIONS = Input("stations", "Stations", CODES, hint="Such as 1-40, or N1-N4, Dam")
_MARKS = Input("marks", "Marks", CODES, hint="Such as LP, or P1-P40")
_BY_STATION = Input("by_station", "A mark for each station", FLAG, hint="The marks go to the stations in order")


class NewSurvey:
    """With a `source`, the stations, species and marks are copied from it."""

    def __init__(self, source: Survey | None = None) -> None:
        self._source = source
        draft = next_season(source) if source else blank_survey()
        self._form = Form(draft, Plan(draft), is_new=True)
        self._draft = draft
        asked = ("name", "year") if source else ("name", "lake", "design", "units")
        self.inputs = [each for each in self._form.inputs if each.name in asked]
        if not source:
            self.inputs += [_STATIONS, _MARKS, _BY_STATION]
        self.texts = {each.name: self._form.texts().get(each.name, "") for each in self.inputs}

    def save(self, store: Store, typed: Mapping[str, str]) -> Survey:
        draft = replace(self._draft, **self._form.read(typed))
        if self._source:
            return copy_survey(store, self._source.id, draft)
        stations, marks = (each.read(typed[each.name], "UTC") for each in (_STATIONS, _MARKS))
        by_station = bool(typed["by_station"])
        if by_station and marks and len(marks) != len(stations):
            raise RecordError(f"There are {len(stations)} stations, but {len(marks)} marks.", "marks")
        if by_station:
            marks = marks or stations  # with no marks given, each station's code is its mark
        mark_stations = stations if by_station else [""] * len(marks)
        places = zip(marks, mark_stations, strict=True)
        with store.database.writing():
            survey = store.add_survey(draft)
            add_to_plan(store, [Station(survey=survey.id, code=code) for code in stations])
            add_to_plan(store, [Mark(survey=survey.id, code=code, station=station) for code, station in places])
        return survey
