"""What a reader should know about the records behind an estimate."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from netlift.analysis.fitting import Fit, Part
from netlift.analysis.length_classes import tallied_classes
from netlift.analysis.origins import chosen_lifts
from netlift.analysis.tagged_fish import Finding, read_tags, tagged_entries
from netlift.analysis.tallies import Tallies
from netlift.estimators.cautions import Caution
from netlift.estimators.counts import Counts, first_impossible_day
from netlift.estimators.daily_estimates import FEW_RECAPTURES_NOTES
from netlift.estimators.methods import Method, Needs
from netlift.estimators.result import Estimate
from netlift.records import RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.days import LONG_GAP, Day, day_label, has_impossible_year, nights_between
from netlift.records.plan import REMOVAL
from netlift.records.units import effort_name
from netlift.wording import counted

ONLY_COUNTED = "Only counted: the plan asks for no estimate."

MANY_TAG_FAULTS = 0.05  # of the recaptures: enough to move the estimate, and so a warning

# What is said of each way in which entries disagree with their tags, and whether the count may be wrong for it.
_ON_TAGS = {
    Finding.ENTERED_AS_NEW: (
        "Counted as recaptures, as their tags were released on an earlier day: {} entered as new.",
        False,
    ),
    Finding.TWICE_IN_A_DAY: ("Left out, as their tags were entered already on the same day: {}.", False),
    Finding.NEVER_RELEASED: (
        "Counted as new fish, as this survey has not released their tags: {} recorded as recaptured. That is right "
        "for tags of an earlier survey. If they are misread, or their tagging has yet to sync, this is too high.",
        True,
    ),
    Finding.TAGGING_NOT_RECORDED: (
        "Counted as recaptures as entered, though no record shows their tagging: {}. If those are tags of an earlier "
        "survey, this is too low: enter them as unmarked.",
        True,
    ),
    Finding.TAGGED_AFTER_CLIP: (
        "Counted as recaptures by their clips, though no record shows their tagging: {}.",
        False,
    ),
    Finding.OTHER_SPECIES: ("Counted apart from a fish of another species with the same tag: {}.", True),
    Finding.IMPOSSIBLE_LENGTH: ("Counted apart from a fish of a very different length with the same tag: {}.", True),
    Finding.AFTER_ITS_DEATH: ("Counted apart from a dead or removed fish with the same tag: {}.", True),
    Finding.LOSS_NOT_AT_LARGE: ("Left out of the marked fish lost, as their tags were not at large: {}.", False),
}


def cautions_on(season: Season, species: Species, method: Method, fit: Fit) -> Iterator[Caution]:
    tallies = fit.tallies
    if species.count_only:
        yield from _on_only_counted(tallies)
        return
    if method.uses_marks and season.survey.design == REMOVAL and fit.result.estimate is None:
        yield Caution(f"This is a removal survey, and {method.title} needs marks. Use Leslie.")
    elif season.recorded_lifts and not tallies.days:
        yield Caution("No nets were lifted on the days chosen.")
    else:
        yield from _own_cautions(fit.result)
    yield from (Caution(note.words, note.warns) for note in season.sheet_notes)
    for warning in season.sheet_warnings:
        if not warning.accepted:
            yield Caution(f"{warning.text} The office can settle this under Review.", warns=True)
    yield from _on_records(season, tallies)
    yield from _on_groups(method, fit, season.survey.closed)
    yield from _on_unmeasured(fit, season.survey.closed)
    yield from map(Caution, _on_sizes(tallies))
    yield from _on_classes(season, species, tallies)
    yield from _on_tags(season, species, method, tallies)
    yield from map(Caution, _on_choice(species, method, tallies))
    if method.uses_depletion:
        yield from map(Caution, _on_effort(season, species, tallies))
        if tallies.let_go:
            words = f"{tallies.let_go:,} fish went back unmarked, and {method.title} counts them as gone."
            yield Caution(f"{words} That makes it too high.", warns=tallies.many_let_go)


def impossible_count(counts: Counts, days: list[Day]) -> str:
    index = first_impossible_day(counts)
    if index is None:
        return ""
    day, at_large = days[index], counts.at_large[index]
    if at_large < 0:
        return f"By {day_label(day)}, more marked fish were lost than had been marked."
    recaptures = counted(counts.recaptures[index], "recapture")
    return f"On {day_label(day)}: {recaptures}, but only {counted(at_large, 'mark')} at large."


def _own_cautions(result: Estimate) -> list[Caution]:
    return [Caution(note, warns=note in result.warnings) for note in result.notes]


def _on_only_counted(tallies: Tallies) -> Iterator[Caution]:
    yield Caution(ONLY_COUNTED)
    marked, recaptures = tallies.every_size.marked.sum(), tallies.every_size.recaptures.sum()
    if marked or recaptures:
        yield Caution(
            f"Yet the records hold {counted(marked, 'mark')} given and {counted(recaptures, 'recapture')}. "
            "For an estimate from them, change the species' protocol in the plan.",
            warns=bool(marked and recaptures),
        )


def _on_classes(season: Season, species: Species, tallies: Tallies) -> Iterator[Caution]:
    """A class goes whole to the side that its middle is on."""
    sizing = tallies.sizing
    limits = dict.fromkeys(sizing.edges, "size group's limit")
    if sizing.min_size:
        limits[sizing.min_size] = "minimum size"
    classes = tallied_classes(season, species.code, sizing.unit) if limits else []
    for limit, name in limits.items():
        if cut := next((each for each in classes if each.is_cut_by(limit)), None):
            in_effect = cut.start if cut.middle >= limit else cut.start + cut.width
            yield Caution(
                f"The {name} of {limit:g} {sizing.unit} falls inside a length class. For the fish tallied by class "
                f"it is in effect {in_effect:g} {sizing.unit}. Put it where a class starts.",
                warns=limit == sizing.min_size,
            )


def _on_records(season: Season, tallies: Tallies) -> Iterator[Caution]:
    if fault := impossible_count(tallies.pooled, tallies.days):
        yield Caution(f"{fault} Check that day's entries, and that no earlier lift is missing or still on a tablet.")
    if season.unreadable:
        unreadable = counted(season.unreadable, "record")
        yield Caution(f"{unreadable} cannot be read yet and left out. Sync, or update Netlift.", warns=True)
    gaps = [nights_between(earlier, later) for earlier, later in pairwise(tallies.days)]
    if mistyped := [day_label(day) for day in tallies.days if has_impossible_year(day)]:
        words = f"A lift is dated {mistyped[0]}, which cannot be right."
        yield Caution(f"{words} Its fish count in the order of that date, so correct it.", warns=True)
    elif (gap := max(gaps, default=0)) > LONG_GAP:
        words = f"{gap:,} days pass between two lifts. Fish die and grow in that time, which biases the estimate."
        yield Caution(words, warns=True)
    if tallies.same_day:
        yield Caution(f"Left out, as fish marked earlier on the same day: {counted(tallies.same_day, 'recapture')}.")


def _on_groups(method: Method, fit: Fit, closed: bool) -> Iterator[Caution]:
    if not fit.result.size_groups:
        return
    for part in fit.parts:
        if len(part.labels) > 1:
            what = "recaptures" if method.uses_marks else "fish"
            yield Caution(
                f"Size groups {part.result.size_group} are estimated as one in the total, for want of {what} in each."
            )
    first, *others = (_own_cautions(part.result) for part in fit.parts)
    shared = [caution for caution in first if all(caution in each for each in others)]
    if others and fit.result.estimate is not None:
        shared = [caution for caution in shared if caution.words not in FEW_RECAPTURES_NOTES]
    for caution in shared:
        if caution.words in fit.result.notes:
            continue  # it has been said of the total
        yield caution._replace(words=f"Every size group: {caution.words}" if others else caution.words)
    for index, part in enumerate(fit.parts):
        cautions = [caution for caution in _own_cautions(part.result) if caution not in shared]
        if others and any(caution.words in FEW_RECAPTURES_NOTES for caution in cautions):
            neighbour = fit.parts[index + 1] if index < len(others) else fit.parts[index - 1]
            yield Caution(_too_few_recaptures(part, neighbour, closed))
            continue
        for caution in cautions:
            yield caution._replace(words=f"Size group {part.result.size_group}: {caution.words}")


def _too_few_recaptures(part: Part, neighbour: Part, closed: bool) -> str:
    advice = "Merge it" if closed else "Keep netting, or merge it"
    return (
        f"Size group {part.result.size_group} has too few recaptures ({part.counts.recaptures.sum():.0f}). "
        f"{advice} with {neighbour.result.size_group}."
    )


def _on_unmeasured(fit: Fit, closed: bool) -> Iterator[Caution]:
    tallies = fit.tallies
    if not tallies.unmeasured:
        return
    if tallies.pooled is not tallies.every_size:
        yield Caution(f"Shared out by the lengths of the measured fish: {tallies.unmeasured:,} unmeasured.")
        return
    pooled = "No fish has a length that fits the size groups or the minimum size, so all sizes are pooled."
    if tallies.sizing.labels and fit.result.estimate is not None:
        words = f"{pooled} That is too low if the nets favour some sizes."
        yield Caution(words if closed else f"{words} Measure the fish.", warns=True)
    else:
        yield Caution(pooled)


def _on_sizes(tallies: Tallies) -> Iterator[str]:
    sizing = tallies.sizing
    if tallies.undersized:
        yield f"Left out: {tallies.undersized:,} fish below the minimum size of {sizing.min_size:g} {sizing.unit}."
    if tallies.foreign:
        yield f"Counted as unmarked: {tallies.foreign:,} fish with only foreign marks."


def _on_tags(season: Season, species: Species, method: Method, tallies: Tallies) -> Iterator[Caution]:
    ours = [each for each in read_tags(season).disagreements if fold(each.entry.species) == fold(species.code)]
    found = Counter(each.finding for each in ours)
    doubtful = sum(found[finding] for finding, (_, may_be_wrong) in _ON_TAGS.items() if may_be_wrong)
    many = doubtful > MANY_TAG_FAULTS * float(tallies.every_size.recaptures.sum())
    for finding, (words, may_be_wrong) in _ON_TAGS.items():
        if found[finding]:
            yield Caution(words.format(counted(found[finding], "entry", "entries")), warns=may_be_wrong and many)
    if batches := sorted({each.entry.tag for each in ours if each.finding == Finding.BATCH}):
        yield Caution(f"Counted as entered, as many fish share the tag on one day: {', '.join(batches[:5])}.")
    if pairs := _alike_but_for_zeros(season, species):
        yield Caution(
            f"Tags that differ only by leading zeros count as two fish: {counted(len(pairs), 'pair')}, such as "
            f"{' and '.join(pairs[0])}. If a spreadsheet dropped the zeros, this is too high: put them back.",
            warns=True,
        )
    if tallies.too_many_repeats_on is not None:
        yield Caution(
            f"On {day_label(tallies.too_many_repeats_on)} there are more repeat recaptures than fish recaptured on "
            "earlier days. Check the second clips.",
            warns=Needs.CAPTURE_HISTORY in method.needs,
        )


@cached
def _tags_in(recorded: RecordedLift, species: str) -> tuple[set[str], set[str]]:
    """All of the species' tags, and those of them that start with a zero."""
    tags = {key for key, catch in tagged_entries(recorded) if fold(catch.species) == species}
    return tags, {key for key in tags if key.startswith("0")}


def _alike_but_for_zeros(season: Season, species: Species) -> list[tuple[str, str]]:
    by_lift = [_tags_in(recorded, fold(species.code)) for recorded in season.recorded_lifts]
    padded = {key.lstrip("0"): key for _, with_zeros in by_lift for key in with_zeros}
    return sorted({(padded[key], key) for tags, _ in by_lift for key in padded.keys() & tags}) if padded else []


def _on_choice(species: Species, method: Method, tallies: Tallies) -> Iterator[str]:
    if species.first_day is not None:
        earlier = f"{tallies.pooled.earlier_catch:,.0f} fish caught earlier are added back"
        carried = earlier if method.uses_depletion else "earlier marks still count"
        yield f"Fitted from {day_label(species.first_day)}; {carried}."
    if species.last_day is not None:
        yield f"Days after {day_label(species.last_day)} are left out."
    if species.sizes_pooled:
        yield "All sizes are estimated together, as the office chose."
    if tallies.subset:
        yield f"From {counted(len(species.stations), 'station')} only: {', '.join(species.stations)}."
        if not tallies.subset.traced and method.uses_marks:
            yield "The marks do not tell at which station a fish was marked, so marks from all stations count."
    if species.homing_corrected and method.uses_marks:
        yield f"Corrected for homing: {tallies.homing_dropped:.1f} recaptures dropped, in proportion."


def _on_effort(season: Season, species: Species, tallies: Tallies) -> Iterator[str]:
    if compromised := sum(recorded.lift.compromised for recorded in chosen_lifts(season, species)):
        yield f"Left out of catch per effort, but counted as removals: {counted(compromised, 'compromised lift')}."
    units = Counter(recorded.lift.effort_unit for recorded in chosen_lifts(season, species))
    for unit, lifts in sorted(units.items()):
        if unit != tallies.effort_unit:
            yield (
                f"Effort is in {effort_name(tallies.effort_unit)}s. Left out of catch per effort, but counted as "
                f"removals: {counted(lifts, 'lift')} in {effort_name(unit)}s."
            )
    if tallies.partial_days:
        days = ", ".join(map(day_label, tallies.partial_days))
        yield f"Left out of catch per effort, as only some of the nets were lifted: {days}. Those fish still count."
