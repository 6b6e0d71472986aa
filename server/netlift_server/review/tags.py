"""Review items about tags: against their history in this survey, against other surveys, and against their series."""

from collections.abc import Iterator
from dataclasses import replace

from netlift.analysis.tagged_fish import Disagreement, Finding, read_tags, tagged_entries
from netlift.records import Catch, Loss, Season
from netlift.records.caching import cached_latest
from netlift.records.codes import derived_id, fold
from netlift.records.days import Day, day_label
from netlift.records.netting import DEAD, REMOVED
from netlift.records.tags import tag_key
from netlift.wording import species_name
from netlift_server.review.items import Item
from netlift_server.review.other_surveys import Capture, OtherSurveys, captures_elsewhere
from netlift_server.review.tag_series import stray_tags

TAG, TWO_SPECIES, NEVER_ISSUED, OUT_OF_SERIES = "Tag", "Tag on two species", "Tag never issued", "Tag out of series"
_UNKNOWN_TAG = (
    Finding.NEVER_RELEASED,
    Finding.TAGGING_NOT_RECORDED,
    Finding.TAGGED_AFTER_CLIP,
    Finding.LOSS_NOT_AT_LARGE,
)
_NEVER_ISSUED = "was entered as a recapture, but no survey here released its tag before then. It counts as a new fish"

_Elsewhere = dict[str, list[Capture]]  # other surveys' captures, by the key of the tag


@cached_latest
def tag_items(season: Season, others: OtherSurveys) -> list[Item]:
    elsewhere = captures_elsewhere(season, others)
    items = list(_on_another_species_elsewhere(season, elsewhere))
    explained = {item.record for item in items}
    items += _against_history(season, elsewhere, explained)
    listed = {item.record for item in items}
    for tag in stray_tags(season):
        if tag.key not in elsewhere and tag.catch.id not in listed:
            words = "was entered as a new fish, but its number is far from those of all the other tags"
            items.append(_item(OUT_OF_SERIES, tag.catch, tag.lift.day, words))
    return items


def _item(topic: str, entry: Catch | Loss, day: Day, words: str) -> Item:
    cause = f"entries of {species_name(entry.species)} are alike. Each {words}."
    entries = (entry.id,) if isinstance(entry, Catch) else ()
    return Item(topic, _text(entry, day, words), entry.id, cause=cause, tagged=entry, entries=entries)


def _text(entry: Catch | Loss, day: Day, words: str) -> str:
    return f"{species_name(entry.species)} {entry.tag}, on {day_label(day)}, {words}."


def _on_another_species_elsewhere(season: Season, elsewhere: _Elsewhere) -> Iterator[Item]:
    """Listed in the later survey, at the tag's first entry there. A tag from a dead fish may be used again."""
    met = set()
    for recorded in season.recorded_lifts if elsewhere else ():
        day = recorded.lift.day
        for key, catch in tagged_entries(recorded):
            if key not in elsewhere or (key, fold(catch.species)) in met:
                continue
            met.add((key, fold(catch.species)))
            earlier = _at_large(elsewhere[key], day, season)
            species = {fold(each.catch.species) for each in earlier} - {""}
            if catch.species and species and fold(catch.species) not in species:
                other = next(each for each in earlier if each.catch.species)
                words = f'has a tag that was on {other.catch.species} in "{other.survey.name}"'
                item = _item(TWO_SPECIES, catch, day, words)
                yield replace(item, version=f"{key} {fold(catch.species)}", may_be_misread=True)


def _at_large(captures: list[Capture], day: Day, season: Season) -> list[Capture]:
    """The captures before the day, of each species that was not recorded as dead or removed."""
    earlier = [each for each in captures if each.is_before(day, season.survey)]
    gone = {fold(each.catch.species) for each in earlier if each.catch.fate in (DEAD, REMOVED)}
    return [each for each in earlier if fold(each.catch.species) not in gone]


def _against_history(season: Season, elsewhere: _Elsewhere, explained: set[str]) -> Iterator[Item]:
    """`explained` holds the entries whose tags another survey has on another species."""
    disagreements = read_tags(season).disagreements
    group_keys = _former_group_keys(disagreements)
    species_with = _species_with_each_tag(season, disagreements)
    for finding, entry, day in disagreements:
        key, topic, words = tag_key(entry.tag), TAG, finding.value
        is_known_elsewhere = entry.id in explained or bool(_at_large(elsewhere.get(key, []), day, season))
        if finding is Finding.NEVER_RELEASED:
            if is_known_elsewhere:  # a fish of an earlier survey, which is rightly counted as new in this one
                continue
            topic, words = NEVER_ISSUED, _NEVER_ISSUED
        elif finding is Finding.OTHER_SPECIES:
            others = " and ".join(sorted(species_with[key] - {species_name(entry.species)}))
            topic, words = TWO_SPECIES, f"has a tag that is on {others} too. They count as two fish"
        yield replace(
            _item(topic, entry, day, words),
            finding=finding,
            fixed_key=derived_id(TAG, entry.id, _text(entry, day, finding.value)),
            former_group_key=group_keys[finding, fold(entry.species)],
            may_be_misread=topic == TWO_SPECIES or (finding in _UNKNOWN_TAG and not is_known_elsewhere),
        )


def _species_with_each_tag(season: Season, disagreements: list[Disagreement]) -> dict[str, set[str]]:
    """For the tags that are on more than one."""
    species: dict[str, set[str]] = {
        tag_key(each.entry.tag): set() for each in disagreements if each.finding is Finding.OTHER_SPECIES
    }
    if species:
        entries: list[tuple[str, Catch | Loss]] = [(tag_key(loss.tag), loss) for loss in season.losses]
        for recorded in season.recorded_lifts:
            entries += tagged_entries(recorded)
        for key, entry in entries:
            if key in species:
                species[key].add(species_name(entry.species))
    return species


def _former_group_keys(disagreements: list[Disagreement]) -> dict[tuple[Finding, str], str]:
    """Many entries of a species with one finding were once accepted under one key, made from these words."""
    by_cause: dict[tuple[Finding, str], list[Disagreement]] = {}
    for each in disagreements:
        by_cause.setdefault((each.finding, fold(each.entry.species)), []).append(each)
    keys = {}
    for cause, alike in by_cause.items():
        finding, entry, day = alike[0]
        words = f"{len(alike):,} entries are like this one. {_text(entry, day, finding.value)}"
        keys[cause] = derived_id(TAG, entry.id, words)
    return keys
