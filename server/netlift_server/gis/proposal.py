"""Everything that a map file would change in a survey, worked out for its preview and again for saving."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from netlift.analysis.fishery.crop import differs_from_outline
from netlift.errors import RecordError
from netlift.maps.plane import metres_between, position_of
from netlift.records import Outline, Plan, Station, Survey
from netlift.records.base import validated
from netlift.records.codes import derived_id
from netlift.records.outline import Position
from netlift.store import Store
from netlift.store.outlines import outline_of, save_outline
from netlift.store.planning import add_to_plan
from netlift_server.gis import shore
from netlift_server.gis.locating import Landmark, is_on_earth, locator_for, middle_of, time_zone_landmark
from netlift_server.gis.new_outline import Candidate, new_outline
from netlift_server.gis.placings import Placing, Waypoint, code_field, fields_of, matched_despite_zeros, placings_of
from netlift_server.gis.questions import YES, Answers, QuestionError
from netlift_server.gis.reading import read_layers

_NEAR_KM = 50
_ON_THE_SHORE_METRES = 30  # nets are tied to the bank, and neither an outline nor a fix is exact


class Doubt(NamedTuple):
    distance: str  # such as "99 m from the water"
    cause: str  # a question, or blank if no usual slip explains it


@dataclass(frozen=True)
class Proposal:
    plan: Plan  # as it is now
    lake: str
    present_outline: Outline | None
    outline: Outline | None  # None when the lake's outline stays as it is
    notes: list[str]
    warning: str
    placings: list[Placing]
    left_out: list[str]
    fields: list[str]  # of the file's points
    code_field: str  # blank when the file has no points

    @property
    def changes(self) -> list[Placing]:
        return [placing for placing in self.placings if not placing.is_unchanged]

    @property
    def changes_anything(self) -> bool:
        return bool(self.outline or self.changes or self.lake != self.plan.survey.lake)

    @property
    def shown_outline(self) -> Outline | None:
        return self.outline or self.present_outline

    @property
    def area_differs(self) -> bool:
        return self.outline is not None and differs_from_outline(self.plan.survey, self.outline.hectares)

    @property
    def unplaced(self) -> list[str]:
        """The codes of the stations that would still have no position."""
        placed = {placing.code for placing in self.placings}
        return [each.code for each in self.plan.stations if not _position(each) and each.code not in placed]

    @property
    def fingerprint(self) -> str:
        """Tells whether this is still what a preview showed."""
        survey = self.plan.survey
        outline = self.outline and (self.outline.basins, self.outline.hectares)
        return derived_id(repr((self.lake, self.present_outline, survey.area, survey.area_unit, outline, self.changes)))

    def doubts(self) -> list[Doubt | None]:
        """For each placing, why its position may be wrong."""
        positions = [placing.position for placing in self.placings]
        if not positions:
            return []
        if self.shown_outline:
            middle = Position(*middle_of(self.shown_outline.basins[0][0]))
            distances = shore.metres_from_water(self.shown_outline.basins, positions)
            measured_from, allowed = "the water", _ON_THE_SHORE_METRES
        else:
            middle = Position(*middle_of(positions))
            distances = [metres_between(middle, position) for position in positions]
            measured_from, allowed = "the others", _NEAR_KM * 1000
        return [
            Doubt(f"{_distance(metres)} from {measured_from}", _slip(position, middle)) if metres > allowed else None
            for position, metres in zip(positions, distances, strict=True)
        ]


def _slip(position: Position, lake: Position) -> str:
    """Asks about the slip of typing that would have taken a position from near the lake to far from it."""

    def is_near(other: Position) -> bool:
        return is_on_earth(other) and metres_between(other, lake) <= _NEAR_KM * 1000

    longitude, latitude = position
    if is_near(position):
        return ""
    if is_near(Position(-longitude, latitude)) or is_near(Position(longitude, -latitude)):
        return "Is a minus sign wrong or missing?"
    if is_near(Position(latitude, longitude)):
        return "Are latitude and longitude swapped?"
    return ""


def _distance(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 10_000 else f"{metres / 1000:,.0f} km"


def _position(station: Station) -> Position | None:
    return position_of(station.latitude, station.longitude)


def propose(store: Store, survey_id: str, path: Path, answers: Answers) -> Proposal:
    """Raises QuestionError for the first thing that must be answered, and NetliftError for a file of no use."""
    plan = store.plan(survey_id)
    landmark = _landmark(plan, outline_of(store, plan.survey))
    candidates: list[Candidate] = []
    points: list[Waypoint] = []
    layers = read_layers(path)
    for layer in layers:
        locator = locator_for(layer, answers, landmark)
        candidates += [Candidate.of(shape, locator) for shape in layer.shapes]
        points += [Waypoint(locator.position(place.pair), place.fields) for place in layer.places]
    new = new_outline(candidates, plan.survey, answers, path.name)
    survey = _with_a_lake(plan.survey, answers, candidates) if new else plan.survey
    present = outline_of(store, survey)
    outline, notes = (new.outline, new.notes) if new else (None, [])
    if outline and present and shore.geometry_of(outline.basins).equals(shore.geometry_of(present.basins)):
        # Netlift's own export is simplified, so its area must not replace the one measured on the original.
        outline, notes = None, ["The file's outline is the one that the lake has already."]
    field = code_field(points, answers.codes) if points else ""
    placings, left_out = placings_of(points, field, plan, store.spelling(survey_id))
    placings = matched_despite_zeros(placings, plan, answers.zeros)
    positions = outline.basins[0][0] if outline else [placing.position for placing in placings]
    return Proposal(
        plan=plan,
        lake=survey.lake,
        present_outline=present,
        outline=outline,
        notes=notes,
        warning=_far_away(Position(*middle_of(positions)), landmark) if positions else "",
        placings=placings,
        left_out=[reason for layer in layers for reason in layer.left_out] + left_out,
        fields=fields_of(points),
        code_field=field,
    )


def _landmark(plan: Plan, outline: Outline | None) -> Landmark | None:
    if outline:
        return Landmark("the lake's present outline", Position(*middle_of(outline.basins[0][0])), _NEAR_KM)
    if positions := list(filter(None, map(_position, plan.stations))):
        return Landmark("the survey's stations", Position(*middle_of(positions)), _NEAR_KM)
    return time_zone_landmark(plan.survey.timezone)


def _far_away(position: Position, landmark: Landmark | None) -> str:
    if landmark is None or landmark.km_to(position) <= landmark.within_km:
        return ""
    return f"This is {landmark.km_to(position):,.0f} km from {landmark.name}. Check that it is the right lake."


def _with_a_lake(survey: Survey, answers: Answers, candidates: list[Candidate]) -> Survey:
    if survey.lake:
        return survey
    message = "This survey names no lake. An outline belongs to a lake, so that each year's survey has it."
    try:
        named = validated(replace(survey, lake=answers.lake))
        if named.lake:
            return named
    except RecordError as error:
        message = str(error)
    suggested = candidates[0].name if len(candidates) == 1 else ""
    raise QuestionError(message, "lake", "Name of the lake", suggested=answers.lake or suggested)


def is_current(store: Store, proposal: Proposal) -> bool:
    """Whether the plan and the outline are still those that the proposal was worked out from."""
    plan = store.plan(proposal.plan.survey.id)
    return (
        plan == proposal.plan
        and outline_of(store, replace(plan.survey, lake=proposal.lake)) == proposal.present_outline
    )


def save(store: Store, proposal: Proposal, answers: Answers) -> None:
    survey = proposal.plan.survey
    with store.database.writing():
        survey = store.edit(survey, lake=proposal.lake)
        if proposal.outline:
            save_outline(store, proposal.lake, proposal.outline)
        if proposal.area_differs and answers.area == YES:
            survey = store.edit(survey, area=None)
        for placing in proposal.changes:
            longitude, latitude = placing.position
            if placing.code:
                station = Station(survey=survey.id, code=placing.code, latitude=latitude, longitude=longitude)
                add_to_plan(store, [station])
            else:
                survey = store.edit(survey, release_latitude=latitude, release_longitude=longitude)
