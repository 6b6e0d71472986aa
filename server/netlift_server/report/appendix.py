"""The appendix: the state of the data, and the worksheets and checks from which the figures can be verified."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from netlift.presentation import catch_tables, estimate_charts
from netlift.presentation.age_tables import age_tables
from netlift.presentation.chart import Chart
from netlift.presentation.check_tables import check_tables
from netlift.presentation.growth import growth_tables
from netlift.presentation.sex_tables import sexes_table
from netlift.presentation.size_tables import species_size_tables
from netlift.presentation.table import Table, interval_in_words, status_word
from netlift.presentation.worksheets import estimates_table, methods_table, size_groups_table, worksheets
from netlift.store import Store
from netlift_server.exports.summary import fishery_tables, notes_table, state_of_data
from netlift_server.report.blocks import Block, Heading, NewPage, Paragraph
from netlift_server.report.earlier_years import EarlierYears
from netlift_server.report.numbering import Numbering, in_pairs
from netlift_server.report.prose import sentences
from netlift_server.report.species_accounts import SpeciesAccount
from netlift_server.report.species_exhibits import charts_of

_HOW_TO_READ = (
    "Status ok: the method's own conditions are met. Warning: they are met, but something else is known against the "
    "figure. Weak: there is a figure, and the notes say why it may be far off. None: there is no figure. The limits "
    "allow for chance alone. They do not cover fish that avoid the nets, lost marks, or fish entering or leaving the "
    "lake."
)


@dataclass(frozen=True)
class Appendix:
    years: EarlierYears
    main_report: Numbering  # whose tables and figures are not repeated
    numbering: Numbering = field(default_factory=lambda: Numbering("A"))

    def blocks(self, store: Store, accounts: Iterable[SpeciesAccount]) -> Iterator[Block]:
        analysis = self.years.analysis
        season = analysis.season
        yield NewPage()
        yield Heading("Appendix: worksheets, checks and the state of the data")
        yield self.numbering.table(state_of_data(store, analysis), with_header=False)
        if season.recorded_lifts and season.species:
            yield from self._tables([estimates_table(analysis)])
            yield Paragraph(_HOW_TO_READ, "note")
            yield from self._tables([notes_table(analysis), catch_tables.by_species(season)])
            yield from self._tables([catch_tables.catch_per_effort(season)])
        yield from self._tables(fishery_tables(analysis, with_ages=False))
        for account in accounts:
            if section := list(self._species(account)):
                yield Heading(f"Appendix: {account.name}", scientific_name=account.species.scientific_name)
                yield from section

    def _tables(self, tables: Iterable[Table]) -> Iterator[Block]:
        return (self.numbering.table(each) for each in tables if each.rows and not self.main_report.has(each))

    def _species(self, account: SpeciesAccount) -> Iterator[Block]:
        season, species = account.season, account.species
        is_estimated = bool(account.totals.caught) and not species.count_only
        if is_estimated:
            yield Paragraph(_headline(account))
        charts = [(each.content, each.caption) for each in charts_of(account, self.years)]
        plot = estimate_charts.leslie_plot(account.analysis, species) if is_estimated else None
        if isinstance(plot, Chart) and all(plot != chart for chart, _ in charts):
            charts.append((plot, f"{account.name} Leslie plot."))
        unseen = [(c, caption) for c, caption in charts if isinstance(c, Chart) and not self.main_report.has(c)]
        yield from in_pairs([self.numbering.figure(*each) for each in unseen])
        if is_estimated:
            yield from self._estimate(account)
        yield from self._tables(species_size_tables(season, species))
        if ages := account.year.ages:
            yield from self._tables([*age_tables(ages, species), *growth_tables(season, species, ages)])

    def _estimate(self, account: SpeciesAccount) -> Iterator[Block]:
        analysis, species = account.analysis, account.species
        if account.result.size_groups:
            yield from self._tables([size_groups_table(analysis, species)])
        yield from self._tables([sexes_table(analysis, [species]), methods_table(analysis, species)])
        for check in analysis.checks(species):
            yield Paragraph(f"{check.name}: {check.verdict}. {check.sentence}")
            yield from self._tables(check_tables(check))
        yield from self._tables(worksheets(analysis, species))


def _headline(account: SpeciesAccount) -> str:
    analysis, result = account.analysis, account.result
    closed = account.season.survey.closed
    if result.estimate is None:
        return f"No estimate, by {analysis.method.title}."
    return sentences(
        f"{result.estimate:,.0f} fish ({interval_in_words(result, closed)}), by {analysis.method.title}.",
        f"Status: {status_word(result)}.",
        analysis.forecast(account.species).sentence,  # which for a closed survey only says how it ended
    )
