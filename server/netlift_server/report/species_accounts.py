"""What a survey knows of each species, gathered once for all the sections of the report."""

from dataclasses import dataclass
from functools import cached_property

from netlift.analysis.catch_rates import CatchRate, catch_rates
from netlift.analysis.catch_totals import Totals, species_totals
from netlift.analysis.description import Description, describe
from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.crop import area_in, crop_units
from netlift.analysis.fishery.exploitation import SpeciesYear, species_year
from netlift.analysis.sizes.psd import Psd
from netlift.estimators.biomass import Amount
from netlift.estimators.result import Estimate
from netlift.presentation.catch_map import Fishing
from netlift.records import Season, Species
from netlift.records.codes import fold
from netlift.records.units import convert
from netlift_server.report.prose import effort_in_all, for_readers, title_of

# Any one of these earns a species its own page.
FEWEST_MEASURED = 50
FEWEST_AGED = 20
FEWEST_HANDLED = 200  # with an estimate
LEADING_ESTIMATES = 3  # the most caught species whose estimates are not weak, however few their fish

_FEWEST_FOR_A_MEAN = 20  # fish measured
_NO_FISH = Amount(value=0)


@dataclass(frozen=True, eq=False)
class SpeciesAccount:
    analysis: Analysis
    species: Species
    totals: Totals

    @property
    def season(self) -> Season:
        return self.analysis.season

    @property
    def name(self) -> str:
        return title_of(self.species.code)

    @cached_property
    def result(self) -> Estimate:
        """From this survey's own nets. `year.population` may instead be a figure from a report."""
        return self.analysis.estimate(self.species)

    @cached_property
    def year(self) -> SpeciesYear:
        return species_year(self.analysis, self.species)

    @cached_property
    def description(self) -> Description:
        return describe(self.season, self.species)

    @cached_property
    def rates(self) -> list[CatchRate]:
        """There are none where no effort was recorded."""
        has_effort = effort_in_all([recorded.lift for recorded in self.season.recorded_lifts])
        return catch_rates(self.season, self.species) if has_effort else []

    @property
    def main_rate(self) -> CatchRate | None:
        return max(self.rates, key=lambda rate: rate.caught, default=None)

    @cached_property
    def marked(self) -> int:
        """A sheet with no fates lists every fish as marked. So a count-only species needs a mark, tag or recapture."""
        if not self.species.count_only or self.totals.recaptured:
            return self.totals.marked
        catches = self.season.catches_of(self.species.code)
        return self.totals.marked if any(catch.mark_applied or catch.tag for _, catch in catches) else 0

    def rate_in(self, fishing: Fishing) -> CatchRate | None:
        return next((rate for rate in self.rates if Fishing(rate.gear, rate.effort_unit).key == fishing.key), None)

    @property
    def aged(self) -> int:
        return self.year.ages.aged.total() if self.year.ages else 0

    @property
    def psd(self) -> Psd | None:
        return self.description.sizes.psd.get("quality") if self.description.sizes else None

    @property
    def sizes_in_doubt(self) -> bool:
        description = self.description
        are_few = description.mean_length is not None and description.measured < _FEWEST_FOR_A_MEAN
        return are_few or bool(description.sizes and description.sizes.psd_warnings)

    @property
    def sizes_estimated(self) -> str:
        """Such as "6 inches and longer". Blank unless the estimate leaves out the smaller fish."""
        if self.year.reported or self.result.estimate is None:
            return ""
        tallies = self.analysis.tallies(self.species)
        if not tallies.sizing.min_size or tallies.pooled is tallies.every_size:
            return ""
        unit = "inches" if tallies.sizing.unit == "in" else tallies.sizing.unit
        return f"{tallies.sizing.min_size:g} {unit} and longer"

    def mean_length(self, unit: str) -> float | None:
        mean = self.description.mean_length
        return None if mean is None else convert(mean, self.description.length_unit or unit, unit)

    @property
    def density(self) -> float | None:
        area = area_in(self.season, crop_units(self.season.survey)[1])
        return self.year.population.value / area if self.year.population and area else None

    @property
    def estimate_cells(self) -> tuple[float | str | None, ...]:
        """The estimate and its limits."""
        population = self.year.population
        if population is None:
            return None, None, None
        unbounded = population.upper is None and not self.year.reported
        return population.value, population.lower, "no bound" if unbounded else population.upper

    @property
    def standing(self) -> str:
        """A word or two to go beside the estimate in a table. Blank when nothing is known against it."""
        if self.year.reported:
            return "From a report"
        if all(each.count_only for each in self.season.species):
            return ""
        if self.result.estimate is None:
            return "Only counted" if self.species.count_only else "No estimate"
        if self.result.status == "weak":
            return "Weak"
        return "Has a warning" if self.result.warnings else ""

    @property
    def note_cell(self) -> str:
        """What a reader of its row in a table must know of the estimate and the lengths."""
        has_mean = self.description.mean_length is not None
        notes = [
            self.standing,
            f"estimate is of {self.sizes_estimated}" if self.sizes_estimated else "",
            "sizes in doubt" if has_mean and self.sizes_in_doubt else "",
            "fork lengths" if has_mean and self.species.fork_length else "",
        ]
        return "; ".join(filter(None, notes)).capitalize()

    @property
    def notes(self) -> list[str]:
        """On the estimate, apart from its warnings."""
        return [for_readers(note) for note in self.result.notes if note not in self.result.warnings]


def accounts_of(analysis: Analysis) -> list[SpeciesAccount]:
    """The most caught come first. A species in the plan of which nothing is known has none."""
    season = analysis.season
    totals = species_totals(analysis.counted.recorded_lifts, season.plan.mark_rules)
    accounts = [SpeciesAccount(analysis, each, totals.get(fold(each.code), Totals())) for each in season.species]
    known = [each for each in accounts if each.totals.caught or each.year.population or each.aged or each.year.harvest]
    return sorted(known, key=lambda each: (-each.totals.caught, -(each.year.population or _NO_FISH).value))


def worth_a_page(accounts: list[SpeciesAccount]) -> list[SpeciesAccount]:
    estimated = [each for each in accounts if each.result.estimate is not None]
    leading = [each for each in estimated if each.result.status == "ok"][:LEADING_ESTIMATES]
    return [
        each
        for each in accounts
        if each in leading
        or (each in estimated and each.result.handled >= FEWEST_HANDLED)
        or each.description.measured >= FEWEST_MEASURED
        or each.aged >= FEWEST_AGED
    ]
