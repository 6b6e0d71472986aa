"""The season summary as a PDF report."""

from collections.abc import Iterable, Iterator

from reportlab.platypus import CondPageBreak, Flowable, PageBreak
from reportlab.platypus import Table as Row

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.ages import ages_of, reported_survival
from netlift.analysis.tagged_fish import tagged_entries
from netlift.estimators.result import other_notes
from netlift.presentation import catch_tables, estimate_charts, fishery_charts
from netlift.presentation.age_tables import age_tables
from netlift.presentation.check_tables import check_tables
from netlift.presentation.growth import curve_chart, growth_tables
from netlift.presentation.sex_tables import sexes_table
from netlift.presentation.size_tables import species_size_tables
from netlift.presentation.table import Table, interval_in_words, status_word, unequal_in_words
from netlift.presentation.worksheets import estimates_table, methods_table, size_groups_table, worksheets
from netlift.records import Species
from netlift.wording import species_name
from netlift_server.exports.pdf import BODY, CAPTION, HEADING, NOTE, TITLE, WIDTH, chart, document, table, text
from netlift_server.exports.summary import fishery_tables, notes_table

_HOW_TO_READ = (
    "Status ok: the method's own conditions are met. Warning: they are met, but something else is known against the "
    "figure. Weak: there is a figure, and the notes say why it may be far off. None: there is no figure. The limits "
    "allow for chance alone. They do not cover fish that avoid the nets, lost marks, or fish entering or leaving the "
    "lake."
)
_CATCHABILITY_UNTESTED = (
    "Without tags or a second clip, this survey cannot show whether some fish are easier to catch than others. They "
    "usually are, which probably makes the estimates too low."
)


def season_report(analysis: Analysis, about: Table) -> bytes:
    season = analysis.season
    story = [
        text(season.survey.name, TITLE),
        text("Season summary of a netting survey"),
        *table(about, with_header=False),
    ]
    story.append(text("Population estimates", HEADING))
    if season.recorded_lifts and season.species:
        story += [*table(estimates_table(analysis)), text(_HOW_TO_READ, NOTE)]
        if _lacks_capture_histories(analysis):
            story.append(text(_CATCHABILITY_UNTESTED, NOTE))
        story += table(notes_table(analysis))
        story += [CondPageBreak(320), text("The catch", HEADING), *table(catch_tables.by_species(season))]
        story += table(catch_tables.catch_per_effort(season))
    else:
        story.append(text("No fish have been recorded in this survey, so Netlift has made no estimates."))
    if fishery := fishery_tables(analysis, with_ages=False):
        story += [CondPageBreak(320), text("The fishery", HEADING), *_tables(fishery)]
    for species in season.species:
        story += _species_section(analysis, species)
    return document(season.survey.name, story)


def _lacks_capture_histories(analysis: Analysis) -> bool:
    season = analysis.season
    if all(species.count_only for species in season.species):
        return False
    if not analysis.method.uses_marks or any(map(tagged_entries, season.recorded_lifts)):
        return False
    return not any(each.second_clip or analysis.tallies(each).pooled.history for each in season.species)


def _tables(tables: Iterable[Table]) -> Iterator[Flowable]:
    for each in tables:
        yield from table(each)


def _species_section(analysis: Analysis, species: Species) -> Iterator[Flowable]:
    ages = ages_of(analysis, species)
    caught = next(analysis.season.catches_of(species.code), None)
    if caught or ages:
        yield PageBreak() if caught and not species.count_only else CondPageBreak(300)
        scientific = f" ({species.scientific_name})" if species.scientific_name else ""
        yield text(species_name(species.code) + scientific, HEADING)
    if caught and species.count_only:
        yield from _counted_pages(analysis, species)
    elif caught:
        yield from _estimate_pages(analysis, species)
    yield from _tables(species_size_tables(analysis.season, species))
    if ages:
        yield from _tables(age_tables(ages, species))
        curve = fishery_charts.catch_curve(ages.composition.numbers, reported_survival(ages, species))
        yield chart("Catch curve", curve, WIDTH * 0.6)
        yield from _tables(growth_tables(analysis.season, species, ages))
        if growth := curve_chart(analysis.season, species):
            yield chart("Growth", growth, WIDTH * 0.6)


def _counted_pages(analysis: Analysis, species: Species) -> Iterator[Flowable]:
    yield from (text(f"• {note}") for note in analysis.estimate(species).notes)
    yield from table(catch_tables.catch_per_effort(analysis.season, species))
    if (lengths := catch_tables.length_frequencies(analysis.season, species)).rows:
        histogram = estimate_charts.length_histogram(lengths, species, analysis.tallies(species).sizing.unit)
        yield chart("Length frequencies", histogram, WIDTH / 2 - 6)


def _estimate_pages(analysis: Analysis, species: Species) -> Iterator[Flowable]:
    result = analysis.estimate(species)
    interval = interval_in_words(result, analysis.season.survey.closed)
    figure = "No estimate" if result.estimate is None else f"{result.estimate:,.0f} fish ({interval})"
    yield text(f"{figure}, by {analysis.method.title}. Status: {status_word(result)}.", CAPTION)
    if unequal := unequal_in_words(analysis.unequal_beside(species)):
        yield text(unequal)
    yield from (text(f"• Warning: {warning}") for warning in result.warnings)
    yield from (text(f"• {note}") for note in other_notes(result))
    if result.estimate is not None:
        yield text(f"• {analysis.forecast(species).sentence}")
        yield chart("Running estimate", estimate_charts.convergence(result))
    if result.size_groups:
        yield from table(size_groups_table(analysis, species))
    if (sexes := sexes_table(analysis, [species])).rows:
        yield from table(sexes)
    yield from table(methods_table(analysis, species))
    plots = [chart("Leslie plot", estimate_charts.leslie_plot(analysis, species), WIDTH / 2 - 6)]
    if (lengths := catch_tables.length_frequencies(analysis.season, species)).rows:
        plots.append(
            chart(
                "Length frequencies",
                estimate_charts.length_histogram(lengths, species, analysis.tallies(species).sizing.unit),
                WIDTH / 2 - 6,
            )
        )
    yield Row([plots], spaceBefore=10)
    for check in analysis.checks(species):
        yield CondPageBreak(70)
        yield text(f"{check.name}: {check.verdict}", CAPTION)
        yield text(check.sentence, BODY)
        yield from _tables(check_tables(check))
    yield from _tables(worksheets(analysis, species))
