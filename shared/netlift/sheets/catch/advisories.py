"""Columns that were not read, but that split the rows as lakes, sites, species, passes or fates would."""

import re
from collections.abc import Iterator
from itertools import groupby

from netlift.records.netting import DEAD, REMOVED
from netlift.records.plan import MARK_RECAPTURE
from netlift.sheets.catch.code_questions import MOST_CODES
from netlift.sheets.catch.marking import MARKING_COLUMNS, RECAPTURE_COLUMNS, Rows, Tags
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.catch.signs_of_recaptures import TAKEN_OUT, signs_of_recaptures
from netlift.sheets.catch.unread_columns import Column, column_of, day_texts, names_a_fish
from netlift.sheets.table.columns import SPECIES_HEADERS
from netlift.sheets.table.options import SheetOptions
from netlift.sheets.table.questions import Advisory, Choice, column_choice, ignore_choice
from netlift.sheets.table.sheet import Sheet

_WATERS = (
    r"lake|pond|^water(body|name|id|code)?\w{0,4}$|wbic|^wb(id|code)?$|^dow|impound|^impd|reservoir|stream|"
    r"river(?!mi|km)|creek|^loch"
)
_SITES = r"site|reach|section|station|locat|basin|^bay|transect|strat(um|a)"
_PASSES = r"^(ef|electro\w*)?pass"
_FATES = r"action|status|fate|dispos|outcome|cap(ture)?(type|code)|mark|clip|harvest|releas|kept|remov|alive"
_NOT_PUT_BACK = r"sacrific|kill|euthan|died|lethal|harvest|kept|retain|remov"
_CODE_HEADER = re.compile(r"(id|code|key|number|num|\bno\.?|#)$", re.I)
_FATE_WORDS = {"dead", "died", "mort", "mortality", "killed", "kept", "harvested", "removed", "released", "sacrificed"}
_FATE_LETTERS = {"m", "r", "c", "n", "u", "d"}
_TIMES_AND_TRAITS = (
    r"event|period|sampl|visit|trip|survey|occasion|session|^set|^lift|haul|gear|method|net|trap|"
    r"sex|stage|matur|cond|size|class|habitat|^age|tag|run|day"
)


def advisories_on(
    sheet: Sheet, unread: list[Column], rows: Rows, tags: Tags, *, removal: bool, for_estimates: bool
) -> Iterator[Advisory]:
    splits: list[list[int]] = []
    not_warned_of = []
    for column in unread:
        advisory = _on_column(column, rows, removal=removal)
        if not advisory or not advisory.warns:
            not_warned_of.append(column)
        if advisory:
            split = _split_made_by(column)
            if split not in splits:  # a lake's name and its code need saying only once
                splits.append(split)
                yield advisory
    if not for_estimates:
        return
    if not sheet.options.design and (advisory := _on_tags(sheet, tags.released(rows), removal=removal)):
        yield advisory
    if not removal and not sheet.options.design and _all_were_taken_out(rows):
        yield Advisory("No fish went back, yet the columns make this a marking survey.", choices=(TAKEN_OUT,))
    if removal:
        yield from signs_of_recaptures(sheet, not_warned_of)
        if advisory := _on_sites_fished_in_turn(sheet):
            yield advisory


def _all_were_taken_out(rows: Rows) -> bool:
    with_fish = [row for row in set(rows) if row and (row.unmarked or row.recaptures)]
    return bool(with_fish) and all(row.fate in (DEAD, REMOVED) and not row.recaptures for row in with_fish)


def _on_tags(sheet: Sheet, tags: list[str], *, removal: bool) -> Advisory | None:
    """Tags that are never seen again leave the kind of survey open."""
    if not tags or len(set(tags)) < len(tags) or any(column in sheet for column in MARKING_COLUMNS):
        return None
    if not removal:
        return Advisory("The fish have tags, so this is read as a marking survey.", choices=(TAKEN_OUT,))
    released = Choice("the tagged fish were released", SheetOptions(design=MARK_RECAPTURE))
    text = f"This is read as a removal, though {len(tags):,} of its fish have tags."
    return Advisory(text, choices=(released, TAKEN_OUT), warns=True)


def _split_made_by(column: Column) -> list[int]:
    numbers = {text: number for number, text in enumerate(dict.fromkeys(column.texts))}
    return [numbers[text] for text in column.texts]


def _on_column(column: Column, rows: Rows, *, removal: bool) -> Advisory | None:
    if column.is_harmless or column.measures_one_fish or len(set(column.texts)) < 2:
        return None
    if column.names_events and not column.sheet.has_days:
        doubt = "If those are the events, each row is wrongly taken for one."
        return _advise(column, doubt, column_choice("day", column.header), warns=False)
    return _on_fates(column, removal=removal) or _on_groups(column, rows, removal=removal)


def _not_used(column: Column) -> str:
    return f'The column "{column.header}" ({column.examples}) was not used.'


def _advise(column: Column, doubt: str, *choices: Choice, warns: bool, codes: tuple[str, ...] = ()) -> Advisory:
    choices = (*choices, ignore_choice(column.header, "only if that is not so"))
    return Advisory(f"{_not_used(column)} {doubt}", column.header, column.samples, choices, codes, warns)


def _on_fates(column: Column, *, removal: bool) -> Advisory | None:
    if not removal and _counts_fish_not_put_back(column):
        meanings = ["dead"] if is_row_per_fish(column.sheet) else ["dead_unmarked", "dead_marked"]
        choices = [column_choice(meaning, column.header) for meaning in meanings]
        return _advise(column, "If those fish did not go back, they are not marks at large.", *choices, warns=True)
    if not _holds_fates(column):
        return None
    doubt, codes = "It may say which fish were marked, recaptured or dead.", tuple(sorted(column.values))
    if not removal and _has_fate_words(column):  # ignoring it would count dead fish as marks at large
        return Advisory(f"{_not_used(column)} {doubt}", column.header, column.samples, codes=codes, warns=True)
    return _advise(column, doubt, codes=codes, warns=removal)


def _on_groups(column: Column, rows: Rows, *, removal: bool) -> Advisory | None:
    """Of a column that may name single fish, species, passes, years or places."""
    sheet, header = column.sheet, column.header
    each_apart = Choice("a result for each", SheetOptions(by=header))
    if len(column.values) < 2 or _has_fractions(column):
        return None
    if _names_fish_caught_again(column):
        return _advise(
            column, "If those are tags, some fish were recaptured.", column_choice("tag", header), warns=True
        )
    if "species" not in sheet and _holds_species(column):
        return _advise(column, "If those are species, this adds them up.", column_choice("species", header), warns=True)
    if column.header_has(_PASSES) and removal and column.varies_within_a_day:
        return _advise(
            column, "If those are removal passes, this adds them up.", column_choice("pass", header), warns=True
        )
    if sheet.options.by or len(column.values) == len(sheet.rows):
        return None
    if column.header_has("year$") and not column.header_has("class|birth|brood|stock|hatch") and "date" not in sheet:
        return _advise(column, "If those are different years, this adds them up as one.", each_apart, warns=True)
    if column.header_has(_WATERS) and "lake" not in sheet:
        return _advise(column, "If those are different waters, this adds them up as one.", each_apart, warns=True)
    if column.header_has(_SITES) or _splits_like_places(column):
        doubt = "If those are separate populations, this adds them up as one."
        return _advise(column, doubt, each_apart, warns=not removal and _each_starts_unmarked(column, rows))
    return None


def _has_fractions(column: Column) -> bool:
    return column.has_numbers and not column.has_whole_numbers


def _has_fate_words(column: Column) -> bool:
    return not _FATE_WORDS.isdisjoint(map(str.lower, column.values))


def _counts_fish_not_put_back(column: Column) -> bool:
    sheet = column.sheet
    if any(name in sheet for name in ("dead", "dead_unmarked", "dead_marked", "fate", "marked", "returned")):
        return False
    is_readable = column.is_flag if is_row_per_fish(sheet) else column.has_whole_numbers
    return is_readable and column.header_has(_NOT_PUT_BACK) and not column.header_has("cum|total|tag|clip|fin|spine")


def _holds_fates(column: Column) -> bool:
    if not 0 < len(column.values) <= MOST_CODES:
        return False
    if column.is_flag and is_row_per_fish(column.sheet):
        says_who_came_back = any(name in column.sheet for name in RECAPTURE_COLUMNS)
        if column.header_has("alive|surviv") or (column.says_new_or_seen_before and not says_who_came_back):
            return True
    if column.has_numbers and not column.header_has("action|status|fate|dispos|type|code"):
        return False  # a count, such as the marks at large
    letters = set(map(str.lower, column.values))
    return column.header_has(_FATES) or _has_fate_words(column) or ("r" in letters and letters <= _FATE_LETTERS)


def _names_fish_caught_again(column: Column) -> bool:
    """Ids that are mostly different, some of them on more than one day."""
    if "tag" in column.sheet or "recaptures" in column.sheet or not is_row_per_fish(column.sheet):
        return False
    if not column.header_has("tag|pit|floy|^(fish|individual|animal)") or len(column.values) <= len(column.texts) / 2:
        return False
    sightings = {(day, text) for day, text in zip(day_texts(column.sheet), column.texts, strict=True) if text}
    return len(sightings) > len(column.values)


def _holds_species(column: Column) -> bool:
    if any(map(column.header_has, SPECIES_HEADERS)):
        return True
    is_named_for_a_fish = column.header_has(_WATERS) or column.header_has(_SITES)  # as Trout Lake is
    few = len(column.values) < 200
    return few and not is_named_for_a_fish and sum(map(names_a_fish, column.values)) > len(column.values) / 2


def _splits_like_places(column: Column) -> bool:
    """Names that are on every row, and that each have several days of their own or share days in long blocks."""
    if column.header_has(_TIMES_AND_TRAITS) or not all(column.texts):
        return False
    if column.has_counts_or_flags and not (column.has_whole_numbers and _CODE_HEADER.search(column.header)):
        return False
    if len(column.values) > len(column.texts) / 2 or not column.sheet.has_days:
        return False
    visits = set(zip(day_texts(column.sheet), column.texts, strict=True))
    blocks = sum(1 for _ in groupby(column.texts))
    return len(visits) >= 2 * len(column.values) and blocks <= len(visits)


def _each_starts_unmarked(column: Column, rows: Rows) -> bool:
    """As separate studies do: each value has recaptures, but none on the first of its days."""
    first_day: dict[str, str] = {}
    with_recaptures = set()
    for text, day, row in zip(column.texts, day_texts(column.sheet), rows, strict=True):
        first_day.setdefault(text, day)
        if row and row.recaptures:
            if day == first_day[text]:
                return False
            with_recaptures.add(text)
    return len(with_recaptures) > 1 and len(set(first_day.values())) > 1


def _on_sites_fished_in_turn(sheet: Sheet) -> Advisory | None:
    """A removal needs the same water fished again. Sites that each have their own run of days are several removals."""
    if "station" not in sheet or "lift" in sheet or not sheet.has_days or sheet.options.by:
        return None
    sites, days = column_of(sheet, "station"), day_texts(sheet)
    in_turn = sum(1 for _ in groupby(sites.texts)) == len(sites.values)
    if len(sites.values) < 2 or not in_turn or sites.varies_within_a_day or len(set(days)) < 2 * len(sites.values):
        return None
    text = f'Each "{sites.header}" ({sites.examples}) was fished on days of its own. This adds them up as one removal.'
    choices = (
        Choice("a result for each", SheetOptions(by=sites.header)),
        ignore_choice(sites.header, "only if the same fish were open to them all"),
    )
    return Advisory(text, sites.header, sites.samples, choices, warns=True)
