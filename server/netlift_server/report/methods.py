"""The methods, written from the plan and from what the records show was done. Each citation is in `references.py`."""

from collections.abc import Callable, Sequence

from netlift.analysis.estimates import Analysis
from netlift.analysis.fishery.ages import reported_survival
from netlift.analysis.fishery.crop import standing_crop_of
from netlift.analysis.subsamples.age_key import UNKEYED
from netlift.analysis.tagged_fish import tagged_entries
from netlift.estimators.methods import Needs
from netlift.presentation.catch_map import Fishing, fishings
from netlift.records import ReportedEstimate, Season
from netlift.records.codes import fold
from netlift.records.days import day_label
from netlift.records.plan import AGE_STRUCTURE_LABELS, BY_CLASS
from netlift.version import VERSION
from netlift.wording import counted
from netlift_server.report.blocks import Block, Heading, Paragraph
from netlift_server.report.prose import effort_in_all, listed, sentences, short_note
from netlift_server.report.species_accounts import SpeciesAccount

ESTIMATORS = {
    "schnabel": "Schnabel's method (Ricker 1975), with Poisson or t limits",
    "schnabel-chapman": "the Schnabel-Chapman method (Ricker 1975), with Poisson or t limits",
    "schumacher": "the Schumacher-Eschmeyer method (Schumacher and Eschmeyer 1943), with t limits",
    "chapman-1951": "Chapman's weighted mean of the daily estimates (Crowe 1952), with normal limits",
    "likelihood": (
        "a Schnabel census (Ricker 1975) solved by maximum likelihood, with profile limits that widen when the days "
        "disagree"
    ),
    "unequal": (
        "a model in which fish differ in catchability, with profile limits. It is Netlift's own daily form of "
        "Darroch's model Mth, and is not a published estimator"
    ),
    "petersen": "Petersen's method (Ricker 1975), with hypergeometric limits",
    "petersen-chapman": "Chapman's form of Petersen's method (Ricker 1975), with hypergeometric limits",
    "petersen-bailey": "Bailey's form of Petersen's method (Ricker 1975), with hypergeometric limits",
    "leslie": "Leslie's regression of catch per effort on cumulative catch (Ricker 1975; Peterson et al. 1980)",
    "delury": "DeLury's regression of log catch per effort on cumulative effort (Ricker 1975; Seber 1982)",
    "carle-strub": "removal in equal passes (Carle and Strub 1978), with Netlift's own log-normal limits",
}
SURVIVAL = {
    "jackson": "Jackson's method (Ricker 1975)",
    "heincke": "Heincke's method (Ricker 1975)",
    "chapman-robson": "the Chapman-Robson method (Chapman and Robson 1960)",
    "catch-curve": "the slope of the catch curve (Ricker 1975)",
}
_CATCHABILITY_UNTESTED = (
    "Without tags or a second clip, this survey cannot show whether some fish are easier to catch than others. They "
    "usually are, which probably makes the estimates too low."
)


def methods(analysis: Analysis, accounts: Sequence[SpeciesAccount]) -> list[Block]:
    season = analysis.season
    paragraphs = [
        "" if short_note(season) else season.survey.note,
        sentences(_netting(season), _marking(season, accounts)),
        _estimating(analysis, accounts),
        _reported(season),
        _measuring(accounts),
        _ageing(accounts),
        _fishery(accounts),
    ]
    blocks: list[Block] = [Paragraph(line) for words in paragraphs for line in words.splitlines() if line.strip()]
    return [Heading("Methods"), *blocks, Paragraph(f"The figures were worked out with Netlift {VERSION}.", "note")]


def _names(accounts: Sequence[SpeciesAccount], chosen: Callable[[SpeciesAccount], object]) -> str:
    return listed([each.name for each in accounts if chosen(each)])


def _netting(season: Season) -> str:
    lifts = [recorded.lift for recorded in season.recorded_lifts]
    if not lifts:
        return ""
    gears = []
    for fishing in fishings(season):
        effort = effort_in_all([lift for lift in lifts if Fishing(lift.gear, lift.effort_unit).key == fishing.key])
        gears.append((fishing.gear or "gear not recorded") + (f" ({effort})" if effort else ""))
    stations = f" at {counted(len(season.stations), 'station')}" if season.stations else ""
    drawn = {station.drawn_from for station in season.plan.stations if station.drawn_from}
    compromised = sum(lift.compromised for lift in lifts)
    return sentences(
        f"The records hold {counted(len(lifts), 'lift')}{stations} on {counted(len(season.days), 'day')}.",
        f"The gear was {listed(gears)}." if any(lift.gear for lift in lifts) else "The gear was not recorded.",
        f"The plan placed {listed(sorted(drawn), most=3)}." if drawn else "",
        "Catch per effort counts every fish and every empty lift, and different gears are never added."
        if effort_in_all(lifts)
        else "No effort was recorded, so each lift counts as one unit of it.",
        f"Catch rates leave out {counted(compromised, 'lift')} in which the gear did not fish properly."
        if compromised
        else "",
    )


def _marking(season: Season, accounts: Sequence[SpeciesAccount]) -> str:
    marked, removed = sum(each.marked for each in accounts), sum(each.totals.removed for each in accounts)
    used = {fold(catch.mark_applied) for recorded in season.recorded_lifts for catch in recorded.catches}
    marks = [mark for mark in season.plan.marks if fold(mark.code) in used and not mark.foreign]
    kinds = list(dict.fromkeys(mark.description or f"mark {mark.code}" for mark in marks))
    told = [place for place in ("station", "area") if any(getattr(mark, place) for mark in marks)]
    tagged = _names(accounts, lambda each: any(catch.tag for _, catch in season.catches_of(each.species.code)))
    only_counted = _names(accounts, lambda each: each.species.count_only)
    how = f" ({listed(kinds, most=4)})" if kinds else ""
    return sentences(
        f"The crew marked and released {counted(marked, 'fish', 'fish')}{how}." if marked else "",
        f"The marks told the {' or '.join(told)} at which they were given." if marked and told else "",
        f"{tagged} carried tags." if tagged else "",
        f"The crew removed {counted(removed, 'fish', 'fish')} from the lake." if removed else "",
        f"{only_counted} were counted, with no estimate planned." if only_counted else "",
    )


def _estimating(analysis: Analysis, accounts: Sequence[SpeciesAccount]) -> str:
    estimated = [each for each in accounts if each.result.estimate is not None]
    if not estimated:
        return ""
    method, run_start = analysis.method, analysis.season.survey.recapture_from
    grouped = _names(estimated, lambda each: each.result.size_groups)
    smallest = [
        f"{each.name} {sizing.min_size:g} {sizing.unit}"
        for each in estimated
        if (sizing := analysis.tallies(each.species).sizing).min_size
    ]
    chosen = _names(estimated, _is_of_chosen_lifts)
    homing = _names(estimated, lambda each: each.species.homing_corrected and method.uses_marks)
    checks = dict.fromkeys(
        check.name.lower() for each in estimated for check in analysis.checks(each.species) if check.p_value is not None
    )
    assumed = "that marks were kept and seen, and that marked and unmarked fish were as easy to catch"
    if method.uses_depletion:
        assumed = "and that fish stayed as easy to catch throughout"
    run = ""
    if Needs.RECAPTURE_RUN in method.needs:
        run = (
            f"The recapture run began on {day_label(run_start)}."
            if run_start
            else "The last day was the recapture run."
        )
    return sentences(
        f"Numbers were estimated by {ESTIMATORS[method.name]}.",
        run,
        f"The limits are at {analysis.settings.level * 100:g}%, and allow for chance alone.",
        f"The estimates are of fish large enough for the gear. They assume that none came or went, {assumed}.",
        f"{grouped} were estimated by size group, and the groups added." if grouped else "",
        f"The smallest sizes counted were: {listed(smallest)}." if smallest else "",
        f"{chosen} were estimated from some of the days or stations only." if chosen else "",
        f"{homing} were corrected for homing (Cooper 1952)." if homing else "",
        f"The records allowed checks of {listed(list(checks))}." if checks else "",
        _CATCHABILITY_UNTESTED if _lacks_capture_histories(analysis) else "",
    )


def _is_of_chosen_lifts(account: SpeciesAccount) -> bool:
    species = account.species
    return species.first_day is not None or species.last_day is not None or bool(species.stations)


def _lacks_capture_histories(analysis: Analysis) -> bool:
    season = analysis.season
    if not analysis.method.uses_marks or any(map(tagged_entries, season.recorded_lifts)):
        return False
    return not any(each.second_clip or analysis.tallies(each).pooled.history for each in season.species)


def _reported(season: Season) -> str:
    figures = season.of_kind(ReportedEstimate)
    sources = [
        f"{each.citation or 'source not given'}{f', by {each.method}' if each.method else ''}" for each in figures
    ]
    if not sources:
        return ""
    return f"Estimates marked as from a report were entered as figures: {'; '.join(dict.fromkeys(sources))}."


def _measuring(accounts: Sequence[SpeciesAccount]) -> str:
    measured = [each for each in accounts if each.description.measured]
    if not measured:
        return ""
    by_class = _names(measured, lambda each: each.species.measuring == BY_CLASS)
    to_fork = _names(measured, lambda each: each.species.fork_length)
    sampled = _names(measured, lambda each: each.description.measured < each.description.fish)
    has_psd = any(each.psd for each in measured)
    has_weights = any(each.description.relative_weight for each in measured)
    return sentences(
        f"Lengths were taken of {counted(sum(each.description.measured for each in measured), 'fish', 'fish')}.",
        f"{to_fork} were measured to the fork." if to_fork else "",
        f"{by_class} were tallied by length class." if by_class else "",
        f"{sampled} were subsampled, and the fish only counted take the sizes of those measured." if sampled else "",
        "Proportional size distribution (PSD; Gabelhouse 1984) is the percentage of stock-length fish that reach "
        "quality length, with Wilson's 95% limits."
        if has_psd
        else "",
        "Relative weight is a fish's weight as a percentage of the standard for its length." if has_weights else "",
        "The standards are for total length, as tabulated in FSA (Ogle and others)." if has_psd or has_weights else "",
    )


def _ageing(accounts: Sequence[SpeciesAccount]) -> str:
    aged = [(each, each.year.ages) for each in accounts if each.year.ages]
    if not aged:
        return ""
    samples = []
    for each, _ in aged:
        structure, quota = each.species.age_structure, each.species.age_quota
        details = [f"{each.aged:,}", AGE_STRUCTURE_LABELS[structure].lower() if structure else ""]
        details.append(f"a quota of {quota} in each length class" if structure and quota else "")
        samples.append(f"{each.name} ({', '.join(filter(None, details))})")
    survivals = [reported_survival(ages, each.species) for each, ages in aged]
    ways = list(dict.fromkeys(SURVIVAL[each.method] for each in survivals if each.survival is not None))
    descriptions = [each.description for each, _ in aged]
    return sentences(
        f"The fish aged were: {listed(samples)}.",
        "An age-length key gave the ages of the rest, and mean length at age is weighted by it (Bettoli and Miranda "
        "2001)."
        if any(UNKEYED not in ages.composition.key for _, ages in aged)
        else "",
        f"Annual survival is by {listed(ways)}." if ways else "",
        "Growth curves are von Bertalanffy's, by least squares."
        if any(each.growth and each.growth.curve for each in descriptions)
        else "",
        "Lengths at each annulus were worked back from scales (Workman 1971)."
        if any(each.annuli for each in descriptions)
        else "",
    )


def _fishery(accounts: Sequence[SpeciesAccount]) -> str:
    crops = [standing_crop_of(each.analysis, each.species)[0].crop for each in accounts]
    rates = [exploitation.rate for each in accounts for exploitation in each.year.exploitations]
    return sentences(
        "Standing crop is the estimate times the mean weight." if any(crop and crop.weight for crop in crops) else "",
        "Exploitation is the harvest as a share of the fish at the start of its year (Laarman and Schneider 1979)."
        if any(rate is not None for rate in rates)
        else "",
    )
