"""A tagged fish's history in words. Sizes and distances are in the units of the latest survey that met it."""

from dataclasses import dataclass
from itertools import groupby, pairwise

from netlift.maps.frame import METRES_A_FOOT, METRES_A_MILE
from netlift.records import Catch, Loss, Survey
from netlift.records.codes import fold
from netlift.records.days import day_label
from netlift.records.netting import CAUSE_LABELS, DEAD, REMOVED
from netlift.records.plan import METRIC
from netlift.records.units import convert
from netlift.wording import counted
from netlift_server.office.search.sightings import Sighting, days_between, metres_between
from netlift_server.office.search.tagged_fish import Apart, TaggedFish, lengths_fit

_DECIMALS = {"mm": 0, "in": 2, "g": 0, "lb": 2}


@dataclass(frozen=True)
class Line:
    """One sighting, and what changed since the one before. Growth is since the fish was last measured."""

    sighting: Sighting
    event: str
    length: str
    weight: str
    age: str
    days: str = ""
    growth: str = ""
    moved: str = ""


def lines(fish: TaggedFish) -> list[Line]:
    units = fish.sightings[-1].survey
    history = []
    for index, sighting in enumerate(fish.sightings):
        earlier = [] if fish.is_batch else fish.sightings[:index]
        changes = _changes(earlier, sighting, units) if earlier else {}
        length, weight = _length(sighting, units), _weight(sighting, units)
        history.append(Line(sighting, _event(earlier, sighting), length, weight, _age(sighting), **changes))
    return history


def summary(fish: TaggedFish) -> list[str]:
    """A few sentences on the whole history."""
    first, last = fish.sightings[0], fish.sightings[-1]
    if len(fish.sightings) == 1 or fish.is_batch:
        return []
    days_caught = {(each.survey.id, each.day) for each in fish.sightings if each.lift}
    sentences = [f"Caught on {counted(len(days_caught), 'day')}."]
    if days := days_between(first, last):
        sentences.append(f"At large for {counted(days, 'day')} from its first record to its last.")
    elif days is None:
        sentences.append("A survey numbers its days, so its captures are placed by its year alone.")
    measured = fish.measured
    if len(measured) > 1 and all(lengths_fit(*pair) for pair in pairwise(measured)):
        sentences.append(f"Growth in all: {_growth(measured[0], measured[-1], last.survey)}.")
    stations = [code for code, _ in groupby(each.station for each in fish.sightings if each.station)]
    if len(stations) > 1:
        sentences.append(f"Stations: {' → '.join(stations)}.")
    return sentences


def why_apart(fish: TaggedFish) -> str:
    """Blank for the first fish with the tag."""
    if fish.is_batch:
        return (
            "Many fish had this tag on one day, so it is a colour or a batch, and says nothing of growth or movement."
        )
    this, other = fish.sightings[0], fish.apart_from
    if fish.apart is None or other is None:
        return ""
    then = f"{day_label(other.day)} in {other.survey.name}"
    unnamed = other.survey if this.survey.lake else this.survey
    reasons = {
        Apart.OTHER_LAKE: f"The tag was also in {other.survey.lake}, and two lakes can use one number.",
        Apart.LAKE_NOT_NAMED: f"{unnamed.name} names no lake. Surveys are joined once their plans name the same one.",
        Apart.YEAR_NOT_NAMED: f"{other.survey.name} has no dates and names no year. Give its year to join the two.",
        Apart.OTHER_SPECIES: f"On {then} the tag was on another species ({other.entry.species or 'not named'}).",
        Apart.AFTER_ITS_DEATH: f"On {then} the fish with this tag was recorded as dead or removed.",
        Apart.IMPOSSIBLE_LENGTH: f"On {then} the fish with this tag was {_length(other, this.survey)}, "
        f"and cannot have become {_length(this, this.survey)}. Check both lengths and their units.",
    }
    return f"Taken for another fish. {reasons[fish.apart]}"


def _event(earlier: list[Sighting], sighting: Sighting) -> str:
    entry = sighting.entry
    if isinstance(entry, Loss):
        cause = CAUSE_LABELS[entry.cause]
        return cause if entry.count == 1 else f"{cause} ({entry.count:,} fish under this one number)"
    if earlier:
        event = "Again that day" if days_between(earlier[-1], sighting) == 0 else "Recaptured"
    elif entry.recaptured:
        event = "Caught, entered as a recapture"
    else:
        event = "Caught" if sighting.is_death else "First caught"
    return event + {DEAD: ", dead", REMOVED: ", removed"}.get(entry.fate, "")


def _changes(earlier: list[Sighting], sighting: Sighting, units: Survey) -> dict[str, str]:
    days = days_between(earlier[-1], sighting)
    changes = {"days": "Not known" if days is None else f"{days:,}", "moved": _moved(earlier[-1], sighting, units)}
    growth = []
    measured = [each for each in earlier if each.entry.length is not None]
    if measured and sighting.entry.length is not None:
        growth.append(_growth(measured[-1], sighting, units) + _since(measured[-1], earlier))
    weighed = [(each, weight) for each in earlier if (weight := _weight_in(each, units)) is not None]
    if weighed and (now := _weight_in(sighting, units)) is not None:
        last_weighed, before = weighed[-1]
        growth.append(_signed(now - before, units.weight_unit) + _since(last_weighed, earlier))
    return changes | {"growth": "; ".join(growth)}


def _since(compared_with: Sighting, earlier: list[Sighting]) -> str:
    return "" if compared_with is earlier[-1] else f" since {day_label(compared_with.day)}"


def _growth(earlier: Sighting, later: Sighting, units: Survey) -> str:
    if earlier.is_fork_length != later.is_fork_length:
        return "not known, as only one is a fork length"
    unit = units.length_unit
    before, after = (convert(each.entry.length or 0, each.entry.length_unit, unit) for each in (earlier, later))
    growth = _signed(after - before, unit)
    if not lengths_fit(earlier, later):
        return f"{growth} (impossible: check the length and the tag)"
    if _is_by_class(earlier) or _is_by_class(later):
        return f"about {growth} (from a length class)"
    if round(after - before, _DECIMALS[unit]) < 0:
        return f"{growth} (shorter, but within measuring error)"
    return growth


def _moved(earlier: Sighting, later: Sighting, units: Survey) -> str:
    if not earlier.station or not later.station:
        return ""
    metres = metres_between(earlier, later)
    if fold(earlier.station) == fold(later.station) and not metres:
        return "Same station"
    if metres is None:
        return f"From {earlier.station}"
    if units.units == METRIC:
        distance = f"{metres / 1000:,.1f} km" if metres >= 1000 else f"{round(metres, -1):,.0f} m"
    elif metres >= METRES_A_MILE / 4:
        distance = f"{metres / METRES_A_MILE:,.2f} mi"
    else:
        distance = f"{round(metres / METRES_A_FOOT, -1):,.0f} ft"
    return f"{distance} from {earlier.station}"


def _is_by_class(sighting: Sighting) -> bool:
    return isinstance(sighting.entry, Catch) and sighting.entry.class_start is not None


def _length(sighting: Sighting, units: Survey) -> str:
    entry = sighting.entry
    if entry.length is None:
        return f"Size group {entry.size_group}" if entry.size_group else ""
    if isinstance(entry, Catch) and entry.class_start is not None:
        length = f"{entry.class_start:g} {entry.length_unit} class"
    else:
        length = _measure(entry.length, entry.length_unit, units.length_unit)
    return f"{length}, fork" if sighting.is_fork_length else length


def _age(sighting: Sighting) -> str:
    entry = sighting.entry
    return "" if isinstance(entry, Loss) or entry.age is None else str(entry.age)


def _weight(sighting: Sighting, units: Survey) -> str:
    entry = sighting.entry
    if isinstance(entry, Loss) or entry.weight is None:
        return ""
    return _measure(entry.weight, entry.weight_unit, units.weight_unit)


def _weight_in(sighting: Sighting, units: Survey) -> float | None:
    entry = sighting.entry
    if isinstance(entry, Loss) or entry.weight is None:
        return None
    return convert(entry.weight, entry.weight_unit, units.weight_unit)


def _measure(value: float, unit: str, shown_in: str) -> str:
    """A converted value is followed by the one that was recorded."""
    if unit == shown_in:
        return f"{value:g} {unit}"
    return f"{round(convert(value, unit, shown_in), _DECIMALS[shown_in]):g} {shown_in} ({value:g} {unit})"


def _signed(change: float, unit: str) -> str:
    rounded = round(change, _DECIMALS[unit])
    return f"{rounded:+g} {unit}".replace("-", "−") if rounded else f"0 {unit}"
