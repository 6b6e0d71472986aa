"""The outline that a file would give a lake."""

from collections.abc import Sequence
from dataclasses import dataclass

from shapely import MultiPolygon, intersects_xy

from netlift.errors import NetliftError
from netlift.presentation.lake_area import hectares_in_words
from netlift.records import Outline, Survey
from netlift.records.codes import code_order, fold
from netlift.wording import counted
from netlift_server.gis import shore
from netlift_server.gis.layers import Shape
from netlift_server.gis.locating import Locator, is_on_earth, position_in_words
from netlift_server.gis.questions import ALL, NONE, YES, Answers, QuestionError
from netlift_server.gis.reading import EXPORT_LESS

MOST_SHAPES = 5000  # in a list to choose from
MOST_JOINED = 200
_NO_OUTLINE = (NONE, "Take no outline from this file")


@dataclass(frozen=True)
class Candidate:
    name: str
    polygons: shore.Polygons

    @classmethod
    def of(cls, shape: Shape, locator: Locator) -> "Candidate":
        return cls(shape.name, [[locator.positions(ring) for ring in rings] for rings in shape.polygons])

    @property
    def is_on_earth(self) -> bool:
        return all(is_on_earth(position) for rings in self.polygons for ring in rings for position in ring)


@dataclass(frozen=True)
class NewOutline:
    outline: Outline
    notes: list[str]  # what was done to the file's shape


def new_outline(candidates: Sequence[Candidate], survey: Survey, answers: Answers, file_name: str) -> NewOutline | None:
    chosen = _chosen(candidates, survey, answers)
    if not chosen or answers.mend == NONE:
        return None
    if not all(each.is_on_earth for each in chosen):
        message = "A point of the outline is not on the earth. Correct it in a GIS, and choose the file again."
        raise QuestionError(message, "mend", "The outline", [_NO_OUTLINE])
    polygons = [rings for each in chosen for rings in each.polygons]
    water, fault = shore.water_of(polygons), shore.fault_in(polygons)
    measured = shore.basins_of(water)
    basins, hectares = shore.simplified(measured), shore.hectares_of(measured)
    if not basins:
        message = "The outline encloses no water. Draw the shore as a polygon, and choose the file again."
        raise QuestionError(message, "mend", "The outline", [_NO_OUTLINE])
    west, _, east, _ = water.bounds
    if east - west > 180:
        message = "The outline spans more than half the earth. Look in a GIS for a stray point, or a wrong sign."
        raise QuestionError(message, "mend", "The outline", [_NO_OUTLINE])
    if fault and answers.mend != YES:
        message = f"The outline is broken: {fault}. Netlift can close gaps with a straight line, and undo crossings."
        raise QuestionError(message, "mend", "The outline", [(YES, "Mend it, and show me"), _NO_OUTLINE])

    notes = []
    if fault:
        notes.append(f"Mended, because {fault}. Check the drawing and the area.")
    if len(polygons) > 1 and shore.polygons_meet(polygons):
        notes.append("Polygons that overlap were joined, and any inside another was taken as an island.")
    if shore.points_in(basins) < shore.points_in(measured):
        points = f"{shore.points_in(measured):,} points to {shore.points_in(basins):,}"
        notes.append(f"Simplified from {points}, to fit on tablets. The area was measured first.")
    if undrawn := sum(map(len, measured)) - sum(map(len, basins)):
        notes.append(f"Too small to draw: {undrawn:,} of the islands or ponds. The area allows for them.")
    others = [each for each in candidates if each not in chosen and each.is_on_earth]
    if inside := sum(_is_inside(each, water) for each in others):
        notes.append(
            f"Counted as water: {counted(inside, 'other shape')} of the file inside this one. "
            'For islands, start again and choose "All of them".'
        )
    return NewOutline(Outline(basins=basins, hectares=hectares, file_name=file_name), notes)


def _is_inside(candidate: Candidate, water: MultiPolygon) -> bool:
    return all(intersects_xy(water, *position) for position in candidate.polygons[0][0])


def _chosen(candidates: Sequence[Candidate], survey: Survey, answers: Answers) -> Sequence[Candidate]:
    if answers.shape == NONE:
        return []
    if len(candidates) > MOST_SHAPES:
        raise NetliftError(f"The file holds {len(candidates):,} shapes, too many to choose from. {EXPORT_LESS}")
    may_join = len(candidates) <= MOST_JOINED
    if len(candidates) <= 1 or (answers.shape == ALL and may_join):
        return candidates
    numbered = {str(number): candidate for number, candidate in enumerate(candidates, 1)}
    if answers.shape in numbered:
        return [numbered[answers.shape]]
    options = [(number, _label(number, each, survey)) for number, each in numbered.items()]
    options.sort(key=lambda option: code_order(option[1]))
    if may_join:
        options.append((ALL, "All of them, as one lake: a shape inside another is an island"))
    namesakes = [number for number, each in numbered.items() if each.name and fold(each.name) == fold(survey.lake)]
    message = f"The file holds {len(candidates):,} lakes or other shapes. Which is {survey.lake or 'this lake'}?"
    raise QuestionError(message, "shape", "Lake", [*options, _NO_OUTLINE], namesakes[0] if namesakes else "")


def _label(number: str, candidate: Candidate, survey: Survey) -> str:
    """Many lakes share a name, so each has its area and place."""
    name, first_ring = candidate.name[:80] or f"Shape {number}", candidate.polygons[0][0]
    if not candidate.is_on_earth:
        return name
    area = hectares_in_words(shore.hectares_of(candidate.polygons), survey)
    return f"{name}, {area}, at {position_in_words(first_ring[0])}"
