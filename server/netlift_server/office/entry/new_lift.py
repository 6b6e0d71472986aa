"""The heading of a new lift: its date, station, gear and effort, and the questions that they raise."""

from dataclasses import replace
from datetime import date

from netlift.analysis.nets import net_at
from netlift.analysis.plausibility import far_day, same_net
from netlift.errors import RecordError
from netlift.forms.cross_checks import check_day
from netlift.forms.day_board import DayBoard, day_board
from netlift.forms.form import Form
from netlift.forms.lift_drafts import usual_gear, with_effort_of_its_net
from netlift.records import Lift, Plan
from netlift.records.base import validated
from netlift.records.codes import fold
from netlift.records.days import Day, day_json, day_label
from netlift.records.effort import effort_between, effort_in_words
from netlift.records.units import effort_name
from netlift.sheets.table.dates import DateOrderError, DateReader
from netlift.sheets.table.options import SheetOptions
from netlift.store import Store
from netlift.wording import counted
from netlift_server.office.entry.codes import Codes
from netlift_server.office.entry.draft import Cells
from netlift_server.office.entry.problems import Choice, Problems, reading_cell

# Those that are always in view. A form has the last four only where the plan asks for them.
MAIN_FIELDS = ("day", "station", "gear", "effort", "depth", "secchi_depth", "depth_unit", "oxygen")


def lift_form(plan: Plan, day: Day) -> Form:
    return Form(Lift(survey=plan.survey.id, day=day), plan, is_new=True)


class HeadingReader:
    def __init__(self, store: Store, plan: Plan, codes: Codes, problems: Problems) -> None:
        self._store, self._plan, self._codes, self._problems = store, plan, codes, problems
        self.filled: Cells = {}  # the main fields as they were read or worked out, for the page to show
        self.effort_unit = ""

    def read(self, lift_id: str, typed: Cells) -> Lift | None:
        """None if it has a fault, or a date that can be read two ways."""
        with self._problems.catching():
            day = self._day(typed.get("day", ""))
            if day is not None:
                board = day_board(self._store, self._plan.survey.id, day, without_lift=lift_id)
                check_day(day, board.lift_days, "day")
                lift = self._lift(board, lift_id, typed)
                self._ask_about(lift, board)
                return lift
        return None

    def _day(self, text: str) -> Day | None:
        year = self._plan.survey.year or date.today().year
        with reading_cell("day", text):
            try:
                day = DateReader.for_column([text], SheetOptions(), year).read(text)
            except DateOrderError as error:
                readings = [DateReader(day_first, year).read(text) for day_first in (False, True)]
                dates = [each for each in readings if isinstance(each, date)]
                choices = [Choice(f"{each.day} {each:%B %Y}", text=each.isoformat()) for each in dates]
                self._problems.ask(error.doubt, choices, column="day")
                return None
        if day is None:
            raise RecordError("Give the date of the lift.", "day")
        self.filled["day"] = str(day_json(day))
        return day

    def _lift(self, board: DayBoard, lift_id: str, typed: Cells) -> Lift:
        station = self._codes.station_or_gear("station", typed.get("station", ""))
        gear = self._codes.station_or_gear("gear", typed.get("gear", "")) or _gear_at(board, station)
        self.filled |= {"station": station, "gear": gear}
        form = lift_form(self._plan, board.day)
        values = form.read(form.typed_in(typed) | self.filled | {"effort": typed.get("effort", "1")})
        self.effort_unit = values.get("effort_unit") or self._plan.effort_unit(gear)
        values["effort_unit"] = self.effort_unit
        lift = Lift(id=lift_id, survey=self._plan.survey.id, **values)
        if "effort" in typed:
            # The form lets the two times overrule an effort of 1, which it takes as not typed.
            effort = next(each for each in form.inputs if each.name == "effort").read(typed["effort"], "")
            return validated(replace(lift, effort=effort))
        return validated(self._with_effort(board, lift))

    def _with_effort(self, board: DayBoard, lift: Lift) -> Lift:
        net = net_at(board.nets, lift.station, lift.gear)
        if of_one_net := effort_between(lift.set_at, lift.lifted_at, lift.effort_unit, self._plan.survey.timezone):
            lift = replace(lift, effort=round(of_one_net * (net.count if net else 1), 4))
        else:
            drafted = with_effort_of_its_net(board, lift)
            if drafted.effort_unknown:
                self._problems.fault(f"Give the effort, in {effort_name(lift.effort_unit)}s.", column="effort")
                return lift
            lift = replace(drafted.lift, set_at=lift.set_at or drafted.lift.set_at)
            if drafted.effort_in_doubt and net:
                effort = effort_in_words(lift.effort, lift.effort_unit)
                self._problems.ask(
                    f"The last record of this net is on {day_label(net.latest.day)}, which gives {effort}. "
                    "If a sheet in between is still to be entered, type the effort.",
                    [Choice(f"It fished {effort}", accept=f"effort {_place(lift)} {effort}")],
                    column="effort",
                )
        self.filled["effort"] = f"{lift.effort:.10g}"
        return lift

    def _ask_about(self, lift: Lift, board: DayBoard) -> None:
        survey, ask = self._plan.survey, self._problems.ask
        if survey.closed:
            words = "This survey is closed, and a new lift will change its results."
            ask(words, [Choice("Add it to the closed survey", accept="closed")])
        if doubt := far_day(lift.day, board.lift_days, survey.year):
            ask(doubt, [Choice("The date is right", accept=f"date {lift.day}")], column="day")
        if not lift.station and self._plan.stations:
            ask("Which station was it?", [Choice("It has no station", accept="no station")], column="station")
        elif twins := [other for other in board.lifted if same_net(lift, other)]:
            fish = sum(self._store.fish_in(other.id) for other in twins)
            key = " ".join(["second lift", *sorted(other.id for other in twins)])
            ask(
                f"This net already has {counted(len(twins), 'lift')} on {day_label(lift.day)}, with {fish:,} fish. "
                "If this is the same sheet, discard it, or its fish will count twice.",
                [Choice("It is another lift: count both", accept=key)],
                column="station",
            )


def _place(lift: Lift) -> str:
    return f"{lift.day} {fold(lift.station)} {fold(lift.gear)}"


def _gear_at(board: DayBoard, station: str) -> str:
    """That of the one net that is out there, or else the station's usual gear."""
    nets = [net for net in board.nets if fold(net.station) == fold(station)]
    if len(nets) == 1 and nets[0].gear:
        return nets[0].gear
    return usual_gear(board, station)
