"""The parts of the season summary that the workbook, the report and the archive share."""

from collections import Counter

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.ages import ages_of
from netlift.estimators.result import other_notes
from netlift.presentation.age_tables import age_tables
from netlift.presentation.fishery_tables import crop_table, exploitation_table, reported_table
from netlift.presentation.growth import growth_tables
from netlift.presentation.lake_area import area_in_words
from netlift.presentation.table import TEXT, THREE_PLACES, Column, Table, status_word
from netlift.records.days import day_label, now_at
from netlift.store import Store
from netlift.version import VERSION
from netlift.wording import counted, species_name
from netlift_server.access.tablets import all_tablets
from netlift_server.review import review_items


def state_of_data(store: Store, analysis: Analysis) -> Table:
    season, survey = analysis.season, analysis.season.survey
    days, head = season.days, store.log.head(survey.id)
    topics = Counter(item.topic.lower() for item in review_items(store, season))
    synced = [f"{t.name} {t.last_sync or 'never'}" for t in all_tablets(store.database) if not t.revoked]
    netting = "No lifts"
    if days:
        netting = f"{day_label(days[0])} to {day_label(days[-1])}, {counted(len(days), 'day')}"
    facts = {
        "Survey": survey.name,
        "Data": "SIMULATED: these are not real fish" if survey.simulated else "",
        "Lake": ", ".join(filter(None, (survey.lake, area_in_words(season)))),
        "Design": survey.design,
        "Netting": netting,
        "Recorded": f"{counted(len(season.recorded_lifts), 'lift')}, {season.fish:,} fish",
        "Method": f"{analysis.method.title}, with {analysis.settings.level * 100:g}% limits",
        "State": "Closed" if survey.closed else "Open: more lifts may still come in",
        "Awaiting review": ", ".join(f"{topic} ({n})" for topic, n in topics.items()) or "Nothing",
        "Unreadable records": f"{season.unreadable:,}, left out" if season.unreadable else "",
        "Tablets last synced": "; ".join(synced),
        "Revision of the data": head.digest,
        "Made": f"{now_at(survey.timezone):%Y-%m-%d %H:%M %Z}, by Netlift {VERSION}",
        "Note": survey.note,
    }
    rows = [(item, value) for item, value in facts.items() if value]
    return Table("About these data", (Column("Item", TEXT), Column("Value", TEXT)), rows)


def notes_table(analysis: Analysis) -> Table:
    rows = [
        (species_name(species.code), status_word(result), note)
        for species, result in analysis.estimates()
        for note in (*result.warnings, *other_notes(result))
    ]
    return Table("Notes and warnings", (Column("Species", TEXT), Column("Status", TEXT), Column("Note", TEXT)), rows)


def checks_table(analysis: Analysis) -> Table:
    rows = [
        (species_name(species.code), check.name, check.verdict, check.p_value, check.sentence)
        for species in analysis.season.species
        for check in analysis.checks(species)
    ]
    columns = (
        Column("Species", TEXT),
        Column("Check", TEXT),
        Column("Result", TEXT),
        Column("p", THREE_PLACES),
        Column("Meaning", TEXT),
    )
    return Table("Checks on the assumptions", columns, rows)


def fishery_tables(analysis: Analysis, *, with_ages: bool = True) -> list[Table]:
    species = analysis.season.species
    tables = [reported_table(analysis), crop_table(analysis, species), exploitation_table(analysis, species)]
    if with_ages:
        for each in species:
            if ages := ages_of(analysis, each):
                tables += age_tables(ages, each) + growth_tables(analysis.season, each, ages)
    return [table for table in tables if table.rows]
