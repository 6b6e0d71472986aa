"""What a reader should know about the records behind an estimate."""

from collections.abc import Iterator
from itertools import pairwise

from netlift.analysis.origins import chosen_lifts
from netlift.analysis.tallies import Tallies
from netlift.estimators.counts import Counts, first_impossible_day
from netlift.estimators.daily_estimates import ENOUGH_RECAPTURES
from netlift.estimators.methods import Method
from netlift.estimators.result import Estimate
from netlift.records import Season, Species
from netlift.records.days import Day, day_label, day_order
from netlift.records.plan import REMOVAL
from netlift.wording import counted

LONG_GAP = 120  # days


def notes_on(season: Season, species: Species, method: Method, tallies: Tallies, result: Estimate) -> Iterator[str]:
    if method.uses_marks and season.survey.design == REMOVAL and result.estimate is None:
        yield f"This is a removal survey, and {method.title} needs marks. Use Leslie."
    elif season.recorded_lifts and not tallies.days:
        yield "No nets were lifted on the days chosen."
    else:
        yield from result.notes
    if fault := impossible_count(tallies.pooled, tallies.days):
        yield f"{fault} Another boat may not have synced yet. If all have, check that day's entries."
    if season.unreadable:
        yield f"{counted(season.unreadable, 'record')} cannot be read yet and left out. Sync, or update Netlift."
    for earlier, later in pairwise(tallies.days):
        if (gap := day_order(later)[1] - day_order(earlier)[1]) > LONG_GAP:
            yield f"{gap:,} days pass between two lifts. Fish die and grow in that time, which biases the estimate."
            break
    yield from _on_groups(method, tallies, result)
    yield from _on_sizes(tallies)
    yield from _on_choice(species, method, tallies)
    if method.uses_depletion:
        if compromised := sum(recorded.lift.compromised for recorded in chosen_lifts(season, species)):
            yield f"Left out of catch per effort, but counted as removals: {counted(compromised, 'compromised lift')}."
        if tallies.let_go:
            yield f"{tallies.let_go:,} fish went back unmarked, and {method.title} counts them as gone."


def impossible_count(counts: Counts, days: list[Day]) -> str:
    index = first_impossible_day(counts)
    if index is None:
        return ""
    day, at_large = days[index], counts.at_large[index]
    if at_large < 0:
        return f"By {day_label(day)}, more marked fish were lost than had been marked."
    recaptures = counted(counts.recaptures[index], "recapture")
    return f"On {day_label(day)}: {recaptures}, but only {counted(at_large, 'mark')} at large."


def _on_groups(method: Method, tallies: Tallies, result: Estimate) -> Iterator[str]:
    groups, labels = result.size_groups, list(tallies.groups)
    shared = set.intersection(*(set(group.notes) for group in groups)) if groups else set()
    if groups:
        yield from (f"Every size group: {note}" for note in groups[0].notes if note in shared)
    for index, group in enumerate(groups):
        recaptures = tallies.groups[labels[index]].recaptures.sum()
        few = method.uses_marks and recaptures < ENOUGH_RECAPTURES
        if few and len(groups) > 1 and result.estimate is not None:
            neighbour = labels[index + 1 if index + 1 < len(labels) else index - 1]
            yield (
                f"Size group {group.size_group} has too few recaptures ({recaptures:.0f}). "
                f"Keep netting, or merge it with {neighbour}."
            )
        else:
            yield from (f"Size group {group.size_group}: {note}" for note in group.notes if note not in shared)


def _on_sizes(tallies: Tallies) -> Iterator[str]:
    sizing = tallies.sizing
    if tallies.unmeasured and tallies.unmeasured == round(tallies.every_size.caught.sum()):
        yield "No fish has a length that fits the size groups or the minimum size, so all sizes are pooled."
    elif tallies.unmeasured:
        yield f"Shared out by the lengths of the measured fish: {tallies.unmeasured:,} unmeasured."
    if tallies.undersized:
        yield f"Left out: {tallies.undersized:,} fish below the minimum size of {sizing.min_size:g} {sizing.unit}."
    if tallies.foreign:
        yield f"Counted as unmarked: {tallies.foreign:,} fish with only foreign marks."


def _on_choice(species: Species, method: Method, tallies: Tallies) -> Iterator[str]:
    if species.first_day is not None:
        earlier = f"{tallies.pooled.earlier_catch:,.0f} fish caught earlier are added back"
        carried = earlier if method.uses_depletion else "earlier marks still count"
        yield f"Fitted from {day_label(species.first_day)}; {carried}."
    if species.last_day is not None:
        yield f"Days after {day_label(species.last_day)} are left out."
    if tallies.subset:
        yield f"From {counted(len(species.stations), 'station')} only: {', '.join(species.stations)}."
        if not tallies.subset.traced and method.uses_marks:
            yield "The marks do not tell at which station a fish was marked, so marks from all stations count."
    if species.homing_corrected and method.uses_marks:
        yield f"Corrected for homing: {tallies.homing_dropped:.1f} recaptures dropped, in proportion."
