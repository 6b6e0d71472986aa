"""`netlift estimate`"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

from netlift.analysis.estimates import Analysis
from netlift.analysis.notes import impossible_count
from netlift.analysis.tallies import tallies_of
from netlift.cli.groups import Groups
from netlift.cli.reporting import save_plot
from netlift.errors import NetliftError
from netlift.estimators.counts import first_impossible_day
from netlift.estimators.methods import METHODS
from netlift.estimators.settings import CUMULATIVE_FORMS, INTERVAL_FORMS, Settings
from netlift.presentation.check_tables import check_tables
from netlift.presentation.printing import FORMATS, daily_rows, estimates_text, json_text
from netlift.progress import terminal_progress
from netlift.records import Mark, Season, Species
from netlift.records.base import validated
from netlift.records.codes import expand_codes, fold
from netlift.records.days import Day, day_label, day_order
from netlift.sheets.seasons import Reading, read_seasons
from netlift.sheets.table.cells import csv_text
from netlift.sheets.table.dates import DateReader
from netlift.sheets.table.faults import BadRowsError
from netlift.sheets.table.options import SheetOptions, add_sheet_options, sheet_options
from netlift.wording import species_name


def lengths(text: str) -> tuple[float, ...]:
    return tuple(float(part) for part in text.split(",") if part.strip())


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="catch sheets, which are taken together: CSV, TSV or XLSX")
    add("--method", choices=METHODS, metavar="M", help=f"one of: {', '.join(METHODS)}")
    add("--level", type=float, default=0.95, help="of the interval (default 0.95)")
    add("--format", choices=FORMATS, default="table")
    add("--plot", type=Path, metavar="OUT.png", help="draw the running estimates")
    add("--from", dest="first_day", metavar="DAY", help="leave earlier days out of the fit")
    add("--to", dest="last_day", metavar="DAY", help="leave later days out")
    add("--size-groups", type=lengths, metavar="4,6,8", help="the lengths at which a new group starts")
    add("--min-size", type=float, metavar="LENGTH", help="leave shorter fish out")
    add("--recapture-from", metavar="DAY", help="the first day of a Petersen recapture run")
    add("--cumulative", choices=CUMULATIVE_FORMS, default="midpoint", help="for Leslie and DeLury")
    add("--interval", choices=INTERVAL_FORMS, default="fieller", help="for Leslie")
    add("--stations", metavar="1-20,25", help="estimate from these stations only")
    add("--homing", action="store_true", help="correct for fish that return to the same net")
    add(
        "--foreign-mark",
        action="append",
        default=[],
        metavar="CODE",
        help="a mark that is not of this survey",
    )
    add("--target", type=float, default=0.25, help="the precision that the forecast aims at (default 0.25)")
    add("--checks", action="store_true", help="show every check on the assumptions, and not only those that fire")
    add_sheet_options(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    settings = Settings(arguments.level, arguments.cumulative, arguments.interval)
    if arguments.checks and arguments.format == "csv":
        raise NetliftError("--checks goes with --format table or json.")
    with terminal_progress("Reading the sheet") as progress:
        readings = read_seasons(arguments.files, sheet_options(arguments), progress=progress, only_for_estimates=True)
        progress("Estimating", 0, 0)
        groups = Groups(readings, lambda reading: _analysis(reading, arguments, settings))
        text = _text(groups, arguments)
        if arguments.plot:
            _plot(arguments.plot, groups.results)
    groups.tell_how_read()
    sys.stdout.write(text)
    groups.raise_failures()


def _text(groups: Groups[Analysis], arguments: argparse.Namespace) -> str:
    if arguments.format == "json":
        return json_text(groups.as_json(_json_with_checks if arguments.checks else Analysis.as_json))
    if arguments.format == "csv":
        return csv_text(_csv_rows(groups.results))
    return groups.as_text(_table_with_checks if arguments.checks else _table)


def _analysis(reading: Reading, arguments: argparse.Namespace, settings: Settings) -> Analysis:
    season = _with_choices(reading.season, arguments)
    _refuse_impossible_counts(season)
    analysis = Analysis.of(season, arguments.method, settings)
    for species in season.species:
        analysis.method.check_effort(analysis.tallies(species).pooled)
    return analysis


def _csv_rows(analyses: dict[str | None, Analysis]) -> list[list[Any]]:
    if None in analyses:
        return list(daily_rows(analyses[None]))
    rows = [["group", *next(daily_rows())]]
    for group, analysis in analyses.items():
        _, *days = daily_rows(analysis)
        rows += [[group, *day] for day in days]
    return rows


def _plot(path: Path, analyses: dict[str | None, Analysis]) -> None:
    from netlift.presentation.estimate_charts import convergence

    panels = []
    for group, analysis in analyses.items():
        for species, result in analysis.estimates():
            name = species_name(species.code)
            panels.append((name if group is None else f"{group}: {name}", convergence(result)))
    save_plot(path, panels)


def _day(flag: str, text: str | None, season: Season, options: SheetOptions) -> Day | None:
    if text is None:
        return None
    try:
        day = DateReader.for_column([text], options, options.year or season.survey.year or 2000).read(text)
    except ValueError as error:
        raise NetliftError(f"{flag} {text} {error}.") from None
    first, last = season.days[0], season.days[-1]
    span = f"The sheet runs from {day_label(first)} to {day_label(last)}."
    if day is None or type(day) is not type(first):
        raise NetliftError(f"{flag} {text} must be a {'day number' if isinstance(first, int) else 'date'}. {span}")
    ends_before_the_sheet = flag == "--to" and day_order(day) < day_order(first)
    starts_after_the_sheet = flag != "--to" and day_order(day) > day_order(last)
    if ends_before_the_sheet or starts_after_the_sheet:
        raise NetliftError(f"{flag} {text} leaves no days. {span}")
    return day


def _with_choices(season: Season, arguments: argparse.Namespace) -> Season:
    if not season.recorded_lifts:
        raise NetliftError("The sheet has no lifts.")
    options, plan = sheet_options(arguments), season.plan
    stations = tuple(expand_codes(arguments.stations or ""))
    if stations and not any(map(plan.find_station, stations)):
        raise NetliftError(
            f"--stations names none of the sheet's stations ({', '.join(season.stations) or 'it has none'})."
        )
    given = {
        "first_day": _day("--from", arguments.first_day, season, options),
        "last_day": _day("--to", arguments.last_day, season, options),
        "size_groups": arguments.size_groups,
        "min_size": arguments.min_size or None,
        "stations": tuple(filter(plan.find_station, stations)) or None,
        "homing_corrected": arguments.homing or None,
    }
    choices: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    validated(Species(code="any", **choices))  # only to refuse bad values
    unit = next((c.length_unit for recorded in season.recorded_lifts for c in recorded.catches if c.length_unit), "")
    species = [replace(s, length_unit=s.length_unit or unit, **choices) for s in season.species or [Species(code="")]]
    run_start = _day("--recapture-from", arguments.recapture_from, season, options)
    survey = replace(
        plan.survey,
        target_precision=arguments.target,
        recapture_from=plan.survey.recapture_from if run_start is None else run_start,
    )
    marks = (*plan.marks, *(Mark(code=code, foreign=True) for code in arguments.foreign_mark))
    return replace(season, plan=replace(plan, survey=validated(survey), species=tuple(species), marks=marks))


def _refuse_impossible_counts(season: Season) -> None:
    """A sheet is complete, so these are errors. In a live survey they only warn: a boat may not have synced yet."""
    faults = []
    for species in season.species:
        whole = Species(code=species.code, last_day=species.last_day)
        tallies = tallies_of(season, whole)
        parts = {"": tallies.every_size}
        if not tallies.unmeasured and not species.size_groups:
            parts |= tallies.groups
        for label, counts in parts.items():
            if (index := first_impossible_day(counts)) is not None:
                row = _row_at_fault(season, species, label, tallies.days[index], counts.at_large[index] < 0)
                which = " ".join(filter(None, (species.code, label)))
                fault = impossible_count(counts, tallies.days)
                if which:
                    fault += f" ({which})"
                if 0 < counts.recaptures[index] - counts.at_large[index] <= counts.marked[index]:
                    fault += " If some were marked earlier that day, leave them out, or give each net's station."
                faults.append((row, fault))
                break
    if faults:
        raise BadRowsError(faults)


def _row_at_fault(season: Season, species: Species, label: str, day: Day, too_many_lost: bool) -> int:
    losses = [
        each
        for each in season.losses
        if fold(each.species) == fold(species.code) and day_order(each.day) < day_order(day)
    ]
    if too_many_lost and losses:
        return season.rows[losses[-1].id]
    recaptures = [
        c for lift, c in season.catches_of(species.code) if c.recaptured and day_order(lift.day) <= day_order(day)
    ]
    on_the_day = {recorded.lift.id for recorded in season.recorded_lifts if recorded.lift.day == day}
    # Prefer a row of that day, then one of that size group, then the one with the most fish.
    likeliest = max(
        recaptures, key=lambda c: (c.lift in on_the_day, fold(c.size_group) == fold(label), c.count / c.entries)
    )
    return season.rows[likeliest.id]


def _json_with_checks(analysis: Analysis) -> dict[str, Any]:
    content = analysis.as_json()
    for entry, species in zip(content["species"], analysis.season.species, strict=True):
        entry["checks"] = [
            {"name": c.name, "outcome": c.outcome, "p": c.p_value, "sentence": c.sentence}
            for c in analysis.checks(species)
        ]
    return content


def _table(analysis: Analysis) -> str:
    return estimates_text(analysis, "table")


def _table_with_checks(analysis: Analysis) -> str:
    parts = [_table(analysis)]
    for species in analysis.season.species:
        for check in analysis.checks(species):
            parts.append(f"{species_name(species.code)}, {check.name.lower()}: {check.verdict}. {check.sentence}\n")
            parts += [table.as_text() + "\n" for table in check_tables(check)]
    return "\n".join(parts)
