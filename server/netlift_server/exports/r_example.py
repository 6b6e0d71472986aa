"""The part of the ZIP's README that repeats one of the survey's estimates in R, with the package FSA."""

import textwrap
from bisect import bisect_left
from collections.abc import Sequence

from netlift.analysis.estimates import Analysis
from netlift.estimators.methods import Needs
from netlift.presentation.table import interval_in_words, status_word
from netlift.records import Species
from netlift.records.days import day_order
from netlift.sheets.table.cells import guarded

_NO_EXAMPLE = "There is no example in R, because no species in this survey has an estimate."
_PETERSEN_FORMS = {"petersen": "Petersen", "petersen-chapman": "Chapman", "petersen-bailey": "Bailey"}
_SCHNABEL_CHAPMAN = 'method = "Schnabel", chapman.mod = TRUE'
_SCHNABEL_FORMS = {
    "schnabel": 'method = "Schnabel", chapman.mod = FALSE',
    "schnabel-chapman": _SCHNABEL_CHAPMAN,
    "schumacher": 'method = "SchumacherEschmeyer"',
}
_LINES = {"leslie": "Leslie", "delury": "DeLury"}
_CARLE_STRUB = "carle-strub"
_IN_FSA = {*_PETERSEN_FORMS, *_SCHNABEL_FORMS, *_LINES, _CARLE_STRUB}


def r_example(analysis: Analysis, daily_columns: Sequence[str]) -> str:
    """For the species with the most fish handled, of those that have an estimate."""
    estimated = [species for species, result in analysis.estimates() if result.estimate is not None]
    if not estimated:
        return f"{_NO_EXAMPLE}\n"
    species = max(estimated, key=lambda each: analysis.estimate(each).handled)
    result = analysis.estimate(species)
    code = [*_reading(species, daily_columns), *_estimating(analysis, species)]
    figure = f"{result.estimate:,.0f} ({interval_in_words(result, analysis.season.survey.closed)})"
    paragraphs = [
        _wrapped(f"To estimate {species.code} with the R package FSA, run this in the folder that holds daily.csv:"),
        textwrap.indent("\n".join(code), "    "),
        _wrapped(
            f"Netlift's estimate is {figure}, by {analysis.method.title}. Its status is {status_word(result)}. "
            "Where FSA will differ:"
        ),
        "\n".join(_wrapped(f"- {each}", hanging="  ") for each in _differences(analysis, species)),
    ]
    return "\n\n".join(paragraphs) + "\n"


def _wrapped(words: str, hanging: str = "") -> str:
    return textwrap.fill(words, 110, subsequent_indent=hanging)


def _r_string(words: str) -> str:
    """In ASCII, so that it means the same in every locale and editor."""
    escaped = words.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(each if " " <= each <= "~" else f"\\U{{{ord(each):x}}}" for each in escaped) + '"'


def _reading(species: Species, daily_columns: Sequence[str]) -> list[str]:
    """Naming the columns passes over a byte-order mark. R's own way, fileEncoding, loses rows in an ASCII locale."""
    return [
        f"columns <- c({', '.join(map(_r_string, daily_columns))})",
        'daily <- read.csv("daily.csv", encoding = "UTF-8", col.names = columns,',
        '                  colClasses = c(species = "character", size_group = "character"))',
        f'd <- subset(daily, species == {_r_string(guarded(species.code))} & size_group == "")',
    ]


def _estimating(analysis: Analysis, species: Species) -> list[str]:
    name, level = analysis.method.name, f"conf.level = {analysis.settings.level:g}"
    limits = f"confint(fit, {level})"
    if name == _CARLE_STRUB:
        rows = "d <- subset(d, effort > 0)"
        call = f'removal(d$unmarked, method = "CarleStrub", {level})'
        limits = "confint(fit)"
    elif name in _LINES:
        midpoint = "TRUE" if analysis.settings.cumulative == "midpoint" else "FALSE"
        rows = "d <- subset(d, effort > 0)"
        call = f'depletion(d$unmarked, d$effort, method = "{_LINES[name]}", Ricker.mod = {midpoint})'
    elif name in _PETERSEN_FORMS:
        rows = f"d <- {_recapture_run(analysis, species)}  # the recapture run"
        form = _PETERSEN_FORMS[name]
        call = f'mrClosed(M = d$at_large[1], n = sum(d$caught), m = sum(d$recaptures), method = "{form}")'
    else:
        rows = "d <- subset(d, caught > 0)"
        form = _SCHNABEL_FORMS.get(name, _SCHNABEL_CHAPMAN)
        call = f"mrClosed(M = d$at_large, n = d$caught, m = d$recaptures, {form})"
    return [rows, "library(FSA)", f"fit <- {call}", "summary(fit)", limits]


def _recapture_run(analysis: Analysis, species: Species) -> str:
    first_day = analysis.season.survey.recapture_from
    if first_day is None:
        return "tail(subset(d, caught > 0), 1)"
    days_before = bisect_left(analysis.tallies(species).days, day_order(first_day), key=day_order)
    return f"d[{days_before + 1}:nrow(d), ]"


def _differences(analysis: Analysis, species: Species) -> list[str]:
    method, tallies = analysis.method, analysis.tallies(species)
    found = []
    if method.name not in _IN_FSA:
        found.append(f"FSA does not have this method ({method.title}), so the example uses Schnabel-Chapman.")
    if tallies.groups:
        found.append(
            "The example pools all sizes. Netlift estimates each size group and adds them up, with their margins in "
            "quadrature. A pooled figure is usually lower, because nets catch some sizes more readily than others. "
            "To repeat one group, put its label in place of the empty size_group. Netlift's limits for a group also "
            "allow for unmeasured fish that were shared out."
        )
    if method.uses_depletion and tallies.pooled.earlier_catch:
        found.append(
            f"Netlift adds back {tallies.pooled.earlier_catch:,.0f} fish caught before the first of these days."
        )
    if method.name in _LINES and tallies.pooled.other_effort.any():
        found.append("Netlift leaves a day out of the line if none of its lifts count towards catch per effort.")
    found.append(_on_limits(analysis))
    found.append("FSA may round its figures, and does not make Netlift's checks: read the warnings in estimates.csv.")
    return found


def _on_limits(analysis: Analysis) -> str:
    method = analysis.method
    if method.name == "leslie" and analysis.settings.interval == "fieller":
        return (
            "FSA's limits are the estimate plus or minus a multiple of its standard error. Netlift's are Fieller's, "
            "which reach further above the estimate than below it, and have no upper bound if the slope may be zero."
        )
    if Needs.RECAPTURE_RUN in method.needs:
        return (
            "FSA chooses binomial, normal or Poisson limits by the counts. Netlift's are always the exact "
            "hypergeometric ones."
        )
    if method.name in ("schnabel", "schnabel-chapman"):
        return (
            "Both use Poisson limits below 50 recaptures, and t from there on. Where t leaves no upper bound, "
            "Netlift keeps the Poisson limits, and FSA's upper limit may be negative."
        )
    return "The limits may be of another kind. The Methods page of Netlift's manual gives those of each method."
