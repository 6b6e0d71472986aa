"""The line that says what a sheet's rows turned out to be."""

from netlift.analysis.tagged_fish import as_counted, tagged_entries
from netlift.records import Season
from netlift.records.plan import REMOVAL
from netlift.sheets.catch.row_counts import is_row_per_fish
from netlift.sheets.table.sheet import Sheet
from netlift.wording import counted


def summary_of(sheet: Sheet, season: Season, *, with_days: bool) -> str:
    """Such as "1,940 tagged fish, one a row, on 12 days; no recaptures; 3,050 empty template rows skipped"."""
    fish = sum(recorded.fish for recorded in season.recorded_lifts)
    tagged = sum(len(tagged_entries(recorded)) for recorded in season.recorded_lifts)
    what = f"{fish:,} fish"
    if tagged:
        what = f"{fish:,} tagged fish" if tagged == fish else f"{what}, {tagged:,} with tags"
    parts = [f"{what}, {_rows_in_words(sheet, season)}"]
    if with_days:
        parts[0] += f", on {counted(len(season.days), 'day')}"
        parts.append(_survey_in_words(season))
    if sheet.template_rows:
        parts.append(f"{counted(sheet.template_rows, 'empty template row')} skipped")
    return "; ".join(parts) + "."


def _rows_in_words(sheet: Sheet, season: Season) -> str:
    if is_row_per_fish(sheet):
        return "one a row"
    if len(sheet.rows) == len(season.days):
        return "a day to a row"
    return f"in {counted(len(sheet.rows), 'tally', 'tallies')}"


def _survey_in_words(season: Season) -> str:
    if season.survey.design == REMOVAL:
        return "a removal survey"
    catches = (catch for recorded in as_counted(season).recorded_lifts for catch in recorded.catches)
    recaptures = sum(catch.count for catch in catches if season.plan.mark_rules.is_recapture(catch))
    return f"a marking survey with {counted(recaptures, 'recapture') if recaptures else 'no recaptures'}"
