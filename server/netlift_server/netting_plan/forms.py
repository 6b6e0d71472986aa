"""The two forms of the netting plan: their inputs, what they start with, and reading what was typed."""

import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date

from netlift.analysis.nets import same_gear
from netlift.errors import RecordError
from netlift.forms.day_board import DayBoard
from netlift.forms.inputs import CHOICE, DAY, FLAG, NAMES, WHOLE, Input
from netlift.forms.lift_drafts import can_be_set, gears_in_use
from netlift.records import NetSet, Outline
from netlift.records.codes import fold
from netlift.records.values import MAX_CODE_LENGTH
from netlift_server.netting_plan.rotation import LONGEST_PLAN, Rotation
from netlift_server.netting_plan.sites import GRID, MOST_SITES, SHORE, Draw, usual_square

Texts = Mapping[str, str]

USUAL_SITES, USUAL_NIGHTS = 20, 4

_METHODS = ((GRID, "At random from a grid"), (SHORE, "Evenly along the shore"))
SITE_INPUTS = {
    each.name: each
    for each in (
        Input("method", "Choose sites", CHOICE, _METHODS),
        Input("count", "Number of sites", WHOLE),
        Input("square", "Side of a grid square (m)", WHOLE),
        Input("offshore", "Distance from shore (m)", WHOLE),
        Input("seed", "Seed", WHOLE, hint="The same seed gives the same sites. Leave it blank for a new one"),
    )
}


def _whole(spec: Input, texts: Texts, lowest: int, highest: int) -> int:
    value = spec.read(texts.get(spec.name, ""), "UTC")
    if value is None or not lowest <= value <= highest:
        raise RecordError(f"{spec.label} must be a whole number from {lowest} to {highest:,}.", spec.name)
    return int(value)


def first_site_texts(outline: Outline, stations: int) -> dict[str, str]:
    count = min(stations or USUAL_SITES, MOST_SITES)
    return {"method": GRID, "count": str(count), "square": str(usual_square(outline, count)), "offshore": "20"}


def new_seed() -> str:
    return str(1000 + secrets.randbelow(9000))


def read_draw(texts: Texts) -> Draw:
    method = texts.get("method", "")
    if method not in (GRID, SHORE):
        raise RecordError("Say how the sites are chosen.", "method")
    return Draw(
        method=method,
        count=_whole(SITE_INPUTS["count"], texts, 1, MOST_SITES),
        metres=_whole(SITE_INPUTS["square" if method == GRID else "offshore"], texts, 1, 100_000),
        seed=_whole(SITE_INPUTS["seed"], texts, 0, 999_999_999),
    )


class RotationForm:
    def __init__(self, board: DayBoard, today: date) -> None:
        self._plan, self._today = board.plan, today
        gears = [gear for gear in gears_in_use(board) if can_be_set(board.plan, gear)] or [""]
        self._nets = {gear: Input(f"nets-{fold(gear)}", f"Nets: {gear}" if gear else "Nets", WHOLE) for gear in gears}
        self._start = Input("start", "First nets go in on", DAY)
        self._nights = Input("nights", "Nights at a station", WHOLE)
        self._rounds = Input("rounds", "Rounds", WHOLE, hint="Times that each station is netted")
        self._boats = Input("boats", "Boats", NAMES, hint="To share the nets out, such as Heron, Osprey. Optional")

    @property
    def inputs(self) -> list[Input]:
        inputs = [self._start, *self._nets.values(), self._nights, self._rounds, self._boats]
        if self._has_areas:
            inputs.append(Input("by_area", "Keep every area fished", FLAG, hint="Each area has nets of its own"))
        return inputs

    @property
    def _has_areas(self) -> bool:
        return len({fold(station.area) for station in self._plan.stations}) > 1

    def first_texts(self, planned: Sequence[NetSet]) -> dict[str, str]:
        """Those of the rotation that is `planned` now, if there is one."""
        rotating = [each for each in planned if each.net_number]
        usual_nights = Counter(each.planned_nights for each in rotating).most_common(1)
        texts = {
            "start": self._today.isoformat(),
            "nights": str(usual_nights[0][0] if usual_nights else USUAL_NIGHTS),
            "rounds": "1",
            "boats": ", ".join(dict.fromkeys(each.boat for each in rotating if each.boat)),
            "by_area": "yes",
        }
        for gear, spec in self._nets.items():
            numbers = {each.net_number for each in rotating if same_gear(each.gear, gear)}
            texts[spec.name] = str(len(numbers) or "")
        return texts

    def read(self, texts: Texts) -> Rotation:
        start = self._start.read(texts.get("start", ""), "UTC")
        if not isinstance(start, date) or not 0 <= (start - self._today).days <= 2 * LONGEST_PLAN:
            raise RecordError(f"The first nets must go in today ({self._today}) or in the next two years.", "start")
        boats = tuple(dict.fromkeys(self._boats.read(" ".join(texts.get("boats", "").split()), "UTC")))
        if any(len(boat) > MAX_CODE_LENGTH for boat in boats):
            raise RecordError(f"A boat's name can have {MAX_CODE_LENGTH} letters. Put commas between names.", "boats")
        given = {gear: spec for gear, spec in self._nets.items() if texts.get(spec.name, "").strip()}
        nets = {gear: _whole(spec, texts, 0, 100) for gear, spec in given.items()}
        if not any(nets.values()):
            raise RecordError("Say how many nets there are.", next(iter(self._nets.values())).name)
        if len(boats) > sum(nets.values()):
            raise RecordError("There are more boats than nets.", "boats")
        return Rotation(
            start=start,
            nets=nets,
            nights=_whole(self._nights, texts, 1, 60),
            rounds=_whole(self._rounds, texts, 1, 100),
            by_area=bool(texts.get("by_area")),
            boats=boats,
        )
