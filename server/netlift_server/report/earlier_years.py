"""A species in the lake's earlier surveys, and whether its numbers can be said to have changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import NamedTuple

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.lake import SpeciesHistory, lake_history, year_of
from netlift.presentation.catch_map import Fishing, fishings
from netlift.presentation.chart import Chart, NoChart
from netlift.presentation.fishery_charts import years_chart
from netlift.presentation.table import TEXT, TWO_PLACES, Column, Table
from netlift.records import Season
from netlift.records.codes import fold
from netlift.records.units import convert, effort_name
from netlift.store import Store
from netlift.wording import species_name
from netlift_server.boats import analysis_of
from netlift_server.report.prose import length_column, listed, sentences
from netlift_server.report.species_accounts import SpeciesAccount, accounts_of

MOST_IN_A_TABLE = 8  # earlier surveys
SAME_TIME_OF_YEAR = 45  # days between the middles of two nettings


class Comparison(NamedTuple):
    words: str
    is_change: bool = False
    was_judged: bool = False  # the two surveys are alike, and both estimates are sound


@dataclass(frozen=True)
class EarlierYears:
    analysis: Analysis
    earlier: Sequence[Analysis]  # the oldest first

    @classmethod
    def of(cls, store: Store, analysis: Analysis) -> "EarlierYears":
        """Simulated surveys are never set beside real ones."""
        survey, when = analysis.season.survey, _when(analysis.season)
        seasons = [
            store.season(each.id)
            for each in store.surveys()
            if survey.lake and fold(each.lake) == fold(survey.lake) and each.simulated == survey.simulated
        ]
        earlier = sorted((each for each in seasons if year_of(each) and _when(each) < when), key=_when)
        return cls(analysis, [analysis_of(store, each) for each in earlier])

    @cached_property
    def _accounts(self) -> list[SpeciesAccount]:
        return [account for each in self.earlier for account in accounts_of(each)]

    @cached_property
    def _histories(self) -> list[SpeciesHistory]:
        analyses = {each.season: each for each in (*self.earlier, self.analysis)}
        return lake_history(list(analyses), analyses.__getitem__)

    def of_species(self, account: SpeciesAccount) -> list[SpeciesAccount]:
        return [each for each in self._accounts if fold(each.species.code) == fold(account.species.code)]

    def last_estimated(self, account: SpeciesAccount) -> SpeciesAccount | None:
        return next((each for each in reversed(self.of_species(account)) if each.year.population), None)

    def chart(self, account: SpeciesAccount) -> Chart | NoChart:
        if not self.last_estimated(account):
            return NoChart("No earlier estimate")
        name = fold(species_name(account.species.code))
        return years_chart(next(each for each in self._histories if fold(each.species) == name))

    def table(self, account: SpeciesAccount) -> Table:
        """It has no rows if no earlier survey knew the species."""
        earlier = self.of_species(account)
        unit, main = account.season.survey.length_unit, account.main_rate
        fishing = Fishing(main.gear, main.effort_unit) if main else None
        columns = (
            Column("Year", "d"),
            Column("Estimate"),
            Column("Lower"),
            Column("Upper"),
            Column("Note", TEXT),
            Column(f"Per {effort_name(fishing.effort_unit if fishing else '')}", TWO_PLACES),
            length_column("Mean length", unit),
            Column("PSD"),
            Column("Harvest"),
        )
        rows, shown = [], [*earlier[-MOST_IN_A_TABLE:], account] if earlier else []
        for each in shown:
            rate = each.rate_in(fishing) if fishing else None
            row = (
                year_of(each.season),
                *each.estimate_cells,
                each.note_cell,
                rate.per_effort if rate else None,
                each.mean_length(unit),
                each.psd.value if each.psd else None,
                each.year.harvest.value if each.year.harvest else None,
            )
            rows.append(row)
        left_out = len(earlier) - MOST_IN_A_TABLE
        note = sentences(
            f"Catch per effort is for one gear, {fishing.gear}." if fishing and fishing.gear else "",
            "Surveys may differ in method, gear, season and the sizes that count.",
            f"Older surveys left out: {left_out}." if left_out > 0 else "",
        )
        return Table(f"{account.name} in this and earlier surveys", columns, rows, note)

    def comparison(self, now: SpeciesAccount) -> Comparison:
        """With the last survey that has an estimate. The words are blank if either has none."""
        then = self.last_estimated(now)
        if then is None or then.year.population is None or now.year.population is None:
            return Comparison("")
        before, after = then.year.population, now.year.population
        earlier = f"the {year_of(then.season)} estimate of {before.value:,.0f}"
        if obstacles := _obstacles(then, now):
            return Comparison(f"No change can be judged from {earlier}, since {listed(obstacles)}.")
        if after.lower is not None and before.upper is not None and after.lower > before.upper:
            direction = "up"
        elif after.upper is not None and before.lower is not None and after.upper < before.lower:
            direction = "down"
        else:
            return Comparison(f"The limits overlap those of {earlier}, so there is no clear change.", was_judged=True)
        words = f"That is {direction} from {earlier}, and the two years' limits do not overlap."
        return Comparison(words, is_change=True, was_judged=True)


def _when(season: Season) -> tuple[int, date]:
    dates = [day for day in season.days if isinstance(day, date)]
    return year_of(season) or 0, dates[0] if dates else date.max


def _obstacles(then: SpeciesAccount, now: SpeciesAccount) -> list[str]:
    if then.year.reported or now.year.reported:
        return ["a figure from a report cannot be checked for like methods"]
    differences = {
        "method": (then.analysis.method, then.result.level) != (now.analysis.method, now.result.level),
        "the sizes that count": _size_limit(then) != _size_limit(now),
        "size groups": _size_groups(then) != _size_groups(now),
        "gear": _gears(then) != _gears(now),
        "the stations that count": set(map(fold, then.species.stations)) != set(map(fold, now.species.stations)),
        "time of year": _days_apart_in_the_year(then.season, now.season) > SAME_TIME_OF_YEAR,
    }
    obstacles = []
    if differing := [name for name, differs in differences.items() if differs]:
        obstacles.append(f"the surveys differ in {listed(differing)}")
    if then.standing or now.standing:
        obstacles.append("an estimate is weak or has a warning")
    return obstacles


def _size_limit(account: SpeciesAccount) -> tuple[int, bool] | None:
    """In millimetres, and whether to the fork."""
    sizing = account.analysis.tallies(account.species).sizing
    if not sizing.min_size:
        return None
    return round(convert(sizing.min_size, sizing.unit, "mm")), account.species.fork_length


def _size_groups(account: SpeciesAccount) -> list[int] | list[str]:
    sizing = account.analysis.tallies(account.species).sizing
    return [round(convert(edge, sizing.unit, "mm")) for edge in sizing.edges] or list(sizing.labels)


def _gears(account: SpeciesAccount) -> set[str]:
    return {fishing.key for fishing in fishings(account.season)}


def _days_apart_in_the_year(one: Season, other: Season) -> int:
    """Zero where days are only numbered, since nothing is then known against the comparison."""
    middles = [season.days[len(season.days) // 2] for season in (one, other)]
    days = [day.timetuple().tm_yday for day in middles if isinstance(day, date)]
    apart = abs(days[0] - days[1]) if len(days) == 2 else 0
    return min(apart, 365 - apart)
