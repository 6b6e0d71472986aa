"""Days that are named by words, such as "first" and "recap"."""

import re
from collections.abc import Iterable

from netlift.sheets.table.cells import Cell, as_text, is_blank, spelling_key
from netlift.sheets.table.dates import month_number

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\.?")
_MARKING_RUN = re.compile(r"mark|tag")
_RECAPTURE_RUN = re.compile(r"recap|recov")
_NUMBERED = re.compile(r"(\D*)([0-9]{1,3})(\D*)")


def is_day_word(cell: Cell) -> bool:
    """Not a date, however badly written, nor a weekday, which comes round again."""
    if not isinstance(cell, str):
        return False
    text = as_text(cell).lower()
    words = re.findall(r"[^\W\d_]+", text)
    numbers = re.findall("[0-9]+", text)
    if not words or len(numbers) > 1 or _WEEKDAY.fullmatch(text) or re.fullmatch(r"day ?[0-9]+", text):
        return False
    return not (numbers and any(map(month_number, words)))


def number_day_words(cells: Iterable[Cell]) -> dict[Cell, int]:
    """Each cell's day, in order of first appearance unless the words give the order. Empty unless all are words."""
    names = {cell: spelling_key(as_text(cell)) for cell in dict.fromkeys(cells) if not is_blank(cell)}
    if not all(map(is_day_word, names)):
        return {}
    order = list(dict.fromkeys(names.values()))
    numbered = {name: match for name in order if (match := _NUMBERED.fullmatch(name))}
    if len(numbered) == len(order) and len({match[1] for match in numbered.values()}) == 1:
        order.sort(key=lambda name: int(numbered[name][2]))  # Pass 1, Pass 2
    elif all(name in _ORDINALS for name in order):
        order.sort(key=_ORDINALS.index)
    elif len(order) == 2:
        order.sort(key=_place_among_two_runs)
    days = {name: day for day, name in enumerate(order, start=1)}
    return {cell: days[name] for cell, name in names.items()}


def _place_among_two_runs(name: str) -> int:
    """Marking comes before recapture, however the rows are sorted."""
    if _RECAPTURE_RUN.search(name.lower()):
        return 2
    return 0 if _MARKING_RUN.match(name.lower()) else 1
