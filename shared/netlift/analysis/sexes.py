"""An estimate for each sex. A species' records are parted by sex, and each part is tallied and judged as any season is.

A fish with no tag has the sex of its entry. A tagged fish has the sex that it was first given, from that day on: if
it was tagged unsexed, it is a new mark of its sex on the day that it is sexed. To carry a later sex back to the
tagging would put among the marks only fish that were to be recaptured, and make the estimate too low.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from netlift.analysis.estimates import Analysis
from netlift.analysis.size_groups import UNDERSIZED
from netlift.analysis.tagged_fish import Finding, as_counted, read_tags
from netlift.estimators.cautions import Caution
from netlift.estimators.counts import Counts
from netlift.estimators.result import Estimate
from netlift.records import Catch, Loss, RecordedLift, Season, Species
from netlift.records.caching import cached
from netlift.records.codes import fold
from netlift.records.days import day_order
from netlift.records.tags import tag_key
from netlift.wording import counted

FEMALE, MALE, UNSEXED = "F", "M", ""

ENOUGH_TO_WARN = 0.05  # fish of no known sex, as a share of the count that they may belong to

_SEX_OF_CODE = {
    **dict.fromkeys(("f", "female", "females", "♀"), FEMALE),
    **dict.fromkeys(("m", "male", "males", "♂"), MALE),
}
_CODES_FOR_UNKNOWN = ("", "u", "unk", "unknown", "?", "na", "n/a", "-")
_NOT_ONE_FISH = (Finding.BATCH, Finding.IMPOSSIBLE_LENGTH, Finding.AFTER_ITS_DEATH)


@dataclass(frozen=True)
class SexEstimate:
    sex: str
    result: Estimate
    counts: Counts
    cautions: list[Caution]  # on the fish of no known sex; those that warn are among the result's warnings too


@dataclass
class Unsexed:
    """What could be given to neither sex, of the sizes, days and stations that are estimated."""

    fish: int = 0  # every capture but the recaptures below
    recaptures: int = 0  # with no tag to tell their sex, so that their marks may be among those of a sex
    lost: int = 0  # marked fish, likewise


@dataclass(frozen=True)
class BySex:
    estimates: list[SexEstimate]
    unsexed: Unsexed
    unread_codes: list[str]  # recorded as a sex, but neither male, female nor unknown
    tags_of_both_sexes: list[str]


def sex_of(catch: Catch) -> str:
    return _SEX_OF_CODE.get(fold(catch.sex), UNSEXED)


def estimates_by_sex(analysis: Analysis, species: Species) -> BySex | None:
    """None for a species that has no estimate in the plan, or no sex in the records."""
    season = analysis.season
    codes = {fold(catch.sex): catch.sex for _, catch in season.catches_of(species.code)}
    recorded_codes = sorted(code for folded, code in codes.items() if folded not in _CODES_FOR_UNKNOWN)
    if species.count_only or not recorded_codes:
        return None
    seasons = _seasons_by_sex(season, species.code)
    unsexed = _count_unsexed(analysis, species, seasons[UNSEXED])
    both_sexes = _tags_of_both_sexes(season, species.code)
    estimates = []
    for sex in (FEMALE, MALE):
        if not seasons[sex].fish:
            continue
        of_sex = replace(analysis, season=seasons[sex])
        result, counts = of_sex.estimate(species), of_sex.tallies(species).pooled
        cautions: list[Caution] = []
        if result.estimate is not None:
            cautions += _on_unsexed_fish(unsexed, counts)
            if analysis.method.uses_marks:
                cautions += _on_marks(unsexed, len(both_sexes), counts)
            if set(analysis.estimate(species).warnings) - set(result.warnings):
                cautions.append(Caution("The warnings on the estimate for all fish may hold here too.", warns=True))
        warnings = (*result.warnings, *(caution.words for caution in cautions if caution.warns))
        estimates.append(SexEstimate(sex, replace(result, warnings=warnings), counts, cautions))
    unread_codes = [code for code in recorded_codes if fold(code) not in _SEX_OF_CODE]
    return BySex(estimates, unsexed, unread_codes, both_sexes)


@cached
def _shared_tags(season: Season, species_code: str) -> set[str]:
    """Those that are on more than one fish of the species, and so cannot tell a fish's sex."""
    return {
        tag_key(each.entry.tag)
        for each in read_tags(season).disagreements
        if each.finding in _NOT_ONE_FISH and fold(each.entry.species) == fold(species_code)
    }


def _own_tag(entry: Catch | Loss, shared_tags: set[str]) -> str:
    """The key of a tag that is on this fish alone, or blank."""
    key = tag_key(entry.tag)
    return key if entry.count == 1 and key not in shared_tags else ""


@cached
def _seasons_by_sex(season: Season, species_code: str) -> dict[str, Season]:
    """Each has every lift, since a lift that caught none of a sex is still effort."""
    whole, shared_tags = as_counted(season), _shared_tags(season, species_code)
    lifts: dict[str, list[RecordedLift]] = {FEMALE: [], MALE: [], UNSEXED: []}
    sex_of_tag: dict[str, str] = {}
    days_since_sexed = Counter[str]()  # days caught, of the tags that were first met unsexed
    for recorded in whole.recorded_lifts:
        catches = defaultdict[str, list[Catch]](list)
        for catch in recorded.of(species_code):
            tag = _own_tag(catch, shared_tags)
            sex = sex_of_tag.get(tag) or sex_of(catch)
            was_unsexed = sex_of_tag.get(tag) == UNSEXED
            if sex and was_unsexed:
                catch = replace(catch, recaptured=False, mark="", mark_applied="", caught_before=None)
                days_since_sexed[tag] = 1
            elif tag in days_since_sexed:
                catch = replace(catch, caught_before=min(days_since_sexed[tag], 2))
                days_since_sexed[tag] += 1
            if tag:
                sex_of_tag[tag] = sex
            catches[sex].append(catch)
        for sex, of_sex in lifts.items():
            of_sex.append(RecordedLift(recorded.lift, tuple(catches[sex])))

    losses = defaultdict[str, list[Loss]](list)
    for loss in whole.losses:
        if fold(loss.species) == fold(species_code):
            losses[sex_of_tag.get(_own_tag(loss, shared_tags), UNSEXED)].append(loss)
    # A copy of the counted season is known as counted, so its tags are not read a second time.
    return {sex: replace(whole, recorded_lifts=tuple(lifts[sex]), losses=tuple(losses[sex])) for sex in lifts}


def _tags_of_both_sexes(season: Season, species_code: str) -> list[str]:
    shared_tags = _shared_tags(season, species_code)
    first_sex: dict[str, str] = {}
    as_typed = {}
    for _, catch in season.catches_of(species_code):
        tag, sex = _own_tag(catch, shared_tags), sex_of(catch)
        if tag and sex and first_sex.setdefault(tag, sex) != sex:
            as_typed[tag] = catch.tag
    return list(as_typed.values())


def _count_unsexed(analysis: Analysis, species: Species, season: Season) -> Unsexed:
    """Fish marked before the first day that is estimated count too, since their marks are at large."""
    tallies, rules, unsexed = analysis.tallies(species), season.plan.mark_rules, Unsexed()
    if not tallies.days:
        return unsexed
    first_day, last_day = day_order(tallies.days[0]), day_order(tallies.days[-1])
    shared_tags = _shared_tags(analysis.season, species.code)
    tagged_unsexed = set()  # their marks belong to neither sex
    for lift, catch in season.catches_of(species.code):
        tag = _own_tag(catch, shared_tags)
        if tag and not rules.is_recapture(catch):
            tagged_unsexed.add(tag)
        if day_order(lift.day) > last_day or tallies.sizing.size_of(catch) == UNDERSIZED:
            continue
        if day_order(lift.day) < first_day and not rules.is_new_mark(catch):
            continue
        if tallies.subset and not tallies.subset.holds(lift):
            continue
        if rules.is_recapture(catch) and tag not in tagged_unsexed:
            unsexed.recaptures += catch.count
        else:
            unsexed.fish += catch.count
    for loss in season.losses:
        could_be_of_a_sex = _own_tag(loss, shared_tags) not in tagged_unsexed and not rules.only_foreign(loss.mark)
        if could_be_of_a_sex and day_order(loss.day) < last_day and tallies.sizing.size_of(loss) != UNDERSIZED:
            unsexed.lost += loss.count
    return unsexed


def _on_unsexed_fish(unsexed: Unsexed, counts: Counts) -> Iterator[Caution]:
    if unsexed.fish:
        yield Caution(
            f"Left out: {unsexed.fish:,} unsexed fish. If some were of this sex, this is too low.",
            warns=bool(unsexed.fish > ENOUGH_TO_WARN * counts.unmarked.sum()),
        )


def _on_marks(unsexed: Unsexed, of_both_sexes: int, counts: Counts) -> Iterator[Caution]:
    recaptures = float(counts.recaptures.sum())
    if unsexed.recaptures:
        yield Caution(
            f"Left out: {counted(unsexed.recaptures, 'unsexed recapture')}, beside {recaptures:,.0f} of this sex. "
            "If some were of this sex, this is too high.",
            warns=unsexed.recaptures > ENOUGH_TO_WARN * recaptures,
        )
    if unsexed.lost:
        yield Caution(
            f"Not taken from the marks at large: {unsexed.lost:,} marked fish lost, of no known sex. "
            "If some were of this sex, this is too high.",
            warns=bool(unsexed.lost > ENOUGH_TO_WARN * counts.marked.sum()),
        )
    if of_both_sexes > ENOUGH_TO_WARN * recaptures:
        yield Caution(f"Sexing is in doubt: {of_both_sexes:,} tagged fish recorded as both sexes.", warns=True)
