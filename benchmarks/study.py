"""The seeded studies that print the tables of docs/figures.md, by the names that `scripts/benchmark study` takes."""

from benchmarks import (
    study_of_catchability,
    study_of_checks,
    study_of_forecasts,
    study_of_intervals,
    study_of_leslie,
    study_of_planning,
    study_of_size_groups,
    study_of_stopping,
    study_of_subsamples,
)

STUDIES = {
    "marking": study_of_intervals.marking,
    "removal": study_of_intervals.removal,
    "total": study_of_intervals.total,
    "unequal": study_of_catchability.main,
    "size-groups": study_of_size_groups.main,
    "leslie": study_of_leslie.main,
    "marking-stop": study_of_stopping.marking,
    "removal-stop": study_of_stopping.removal,
    "forecast": study_of_forecasts.main,
    "planning": study_of_planning.main,
    "checks": study_of_checks.main,
    "subsamples": study_of_subsamples.main,
}
