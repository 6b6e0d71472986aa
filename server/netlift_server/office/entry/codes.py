"""Matching a typed species, station, gear or mark to the survey's own, and asking about one that it lacks."""

from collections.abc import Iterable
from difflib import get_close_matches

from netlift.records import Plan
from netlift.records.codes import MARK_SEPARATOR, split_marks
from netlift.records.fish_list import listed_fish
from netlift.sheets.table.cells import as_code, spelling_key
from netlift.store.reading import Spelling
from netlift_server.office.entry.problems import Choice, Problems

MOST_OFFERED = 4


def _by_key(codes: Iterable[str]) -> dict[str, str]:
    return {spelling_key(code): code for code in codes}


def _initials(name: str) -> str:
    return spelling_key("".join(word[0] for word in name.split()))


def _near(typed: str, known: dict[str, str], likeness: float = 0.6) -> list[str]:
    """Those that hold the typed text, or differ only in leading zeros, and then those that are spelt much like it."""
    key = spelling_key(typed)
    alike = [each for each in known if each.lstrip("0") == key.lstrip("0")]
    alike += [each for each in known if key in each]
    alike += get_close_matches(key, known, MOST_OFFERED, likeness)
    return [known[each] for each in dict.fromkeys(alike)]


class Codes:
    """Each method returns the code to store. One that is being asked about comes back as it was typed."""

    def __init__(self, plan: Plan, spelling: Spelling, problems: Problems) -> None:
        self._spelling, self._problems = spelling, problems
        self._ours = {
            "species": _by_key(species.code for species in plan.species),
            "station": _by_key(station.code for station in plan.stations),
            "gear": _by_key(plan.gear_names),
            "mark": _by_key(mark.code for mark in plan.marks),
        }
        self._near_species: dict[str, list[str]] = {}  # a paste may repeat one unknown name on every line

    def _find(self, kind: str, typed: str) -> str | None:
        return self._ours[kind].get(spelling_key(self._spelling.code(kind, typed)))

    def _ask(self, kind: str, typed: str, near: list[str], line: str = "") -> None:
        choices = [Choice(code, text=code) for code in near[:MOST_OFFERED]]
        choices.append(Choice(f'Add "{typed}" as a new {kind}', accept=f"{kind} {spelling_key(typed)}"))
        question = "Which is meant?" if near else "Is it new?"
        self._problems.ask(f'This survey has no {kind} "{typed}". {question}', choices, line, kind)

    def species(self, text: str, line: str) -> str:
        """The first letters or the initials of one of the survey's species are enough."""
        typed, ours = as_code(text), self._ours["species"]
        key = spelling_key(typed)
        if found := self._find("species", typed):
            return found
        fitting = [name for each, name in ours.items() if each.startswith(key) or _initials(name) == key]
        if key in listed_fish():
            typed = listed_fish()[key].name
        elif len(fitting) == 1:
            return fitting[0]
        if key not in self._near_species:
            listed = _by_key(fish.name for fish in listed_fish().values())
            others = [] if key in listed else _near(typed, listed, 0.75)
            self._near_species[key] = fitting or list(dict.fromkeys(_near(typed, ours) + others))
        self._ask("species", typed, self._near_species[key], line)
        return typed

    def station_or_gear(self, kind: str, text: str) -> str:
        typed = as_code(text)
        if not typed:
            return ""
        if found := self._find(kind, typed):
            return found
        if kind == "station" or self._ours[kind]:
            self._ask(kind, typed, _near(typed, self._ours[kind]))
        return typed

    def marks(self, text: str, line: str, column: str) -> str:
        ours = self._ours["mark"]
        codes = [self._find("mark", code) or code for code in split_marks(as_code(text))]
        for code in codes:
            if ours and spelling_key(code) not in ours:
                near = _near(code, ours, 0.5)[:MOST_OFFERED]
                choices = [Choice(each, text=_with_mark_replaced(codes, code, each)) for each in near]
                choices.append(Choice(f'Keep "{code}"', accept=f"mark {spelling_key(code)}"))
                self._problems.ask(f'This survey has no mark "{code}". Which is meant?', choices, line, column)
        return MARK_SEPARATOR.join(codes)


def _with_mark_replaced(codes: list[str], old: str, new: str) -> str:
    return MARK_SEPARATOR.join(new if code == old else code for code in codes)
