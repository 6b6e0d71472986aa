"""Starting a survey in the boat, from a handful of answers."""

from collections.abc import Mapping
from dataclasses import replace

from netlift.errors import RecordError
from netlift.forms.form import Form, blank_survey
from netlift.forms.inputs import CODES, FLAG, Input
from netlift.records import Mark, Plan, Station, Survey
from netlift.records.presets import PRESETS
from netlift.store import Store
from netlift.store.planning import add_to_plan, copy_survey, next_season

_STATIONS = Input("stations", "Stations", CODES, hint="Where nets are set, such as 1-40, or N1-N4, Dam")
_MARKS = Input("marks", "Marks", CODES, hint="The clip or punch given, such as LP, or P1-P40")
_BY_STATION = Input("by_station", "A mark for each station", FLAG, hint="The marks go to the stations in order")


class NewSurvey:
    """With a `source`, the stations, species and marks are copied from it, and the preset is its own."""

    def __init__(self, source: Survey | None = None, preset: str = "") -> None:
        self._source = source
        draft = next_season(source) if source else blank_survey(preset)
        self._form = Form(draft, Plan(draft), is_new=True)
        self._draft = draft
        asked = ("name", "year") if source else ("name", "lake", "units")
        self.inputs = [each for each in self._form.inputs if each.name in asked]
        if not source:
            self.inputs.append(_STATIONS)
        if not source and PRESETS[preset].asks_for_marks:
            self.inputs += [_MARKS, _BY_STATION]
        self.texts = {each.name: self._form.texts().get(each.name, "") for each in self.inputs}

    def save(self, store: Store, typed: Mapping[str, str]) -> Survey:
        draft = replace(self._draft, **self._form.read(typed))
        if self._source:
            return copy_survey(store, self._source.id, draft)
        stations, marks = (each.read(typed.get(each.name, ""), "UTC") for each in (_STATIONS, _MARKS))
        by_station = bool(typed.get("by_station"))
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
