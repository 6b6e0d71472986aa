"""One catch per effort for each species in a table: that of the gear which caught most of it."""

from netlift.presentation.catch_map import fishings
from netlift.presentation.table import TEXT, TWO_PLACES, Column
from netlift.records import Season
from netlift.records.units import effort_name
from netlift_server.report.species_accounts import SpeciesAccount


def rate_columns(season: Season) -> tuple[Column, Column]:
    units = _units(season)
    return Column(f"Per {units[0] if len(units) == 1 else 'unit'}", TWO_PLACES), Column("Gear", TEXT)


def rate_cells(account: SpeciesAccount) -> tuple[float | None, str]:
    """The gear is named only where the survey has several."""
    rate = account.main_rate
    if rate is None:
        return None, ""
    if len(fishings(account.season)) == 1:
        return rate.per_effort, ""
    unit = f" ({effort_name(rate.effort_unit)})" if len(_units(account.season)) > 1 else ""
    return rate.per_effort, (rate.gear or "Not recorded") + unit


def rate_note(season: Season) -> str:
    if len(fishings(season)) < 2:
        return ""
    return "Catch per effort is for the gear that caught most of the species. Different gears cannot be compared."


def _units(season: Season) -> list[str]:
    return list({effort_name(fishing.effort_unit) for fishing in fishings(season)})
