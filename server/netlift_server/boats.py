"""What the server knows of the boats, and its analysis of a season in that light."""

from collections.abc import Iterable
from dataclasses import replace

from netlift.analysis.estimates import Analysis
from netlift.records import Season, Survey
from netlift.records.codes import derived_id
from netlift.store import Store
from netlift.sync.silent_boats import KEY_PREFIX, Contacts, silence_warnings, silent_boats
from netlift.version import VERSION
from netlift_server.access.tablets import PairedTablet, all_tablets


def analysis_of(store: Store, season: Season, method: str | None = None) -> Analysis:
    """Every page, file and reply starts from this, so that all carry the same warnings."""
    missing = silence_warnings(store, season.survey, contacts(store))
    return replace(Analysis.of(season, method), missing=missing)


def revision_of(store: Store, survey_id: str) -> str:
    """It changes whenever the survey's estimates or their warnings can have changed."""
    digest = store.log.head(survey_id).digest  # read first: if a sync lands meanwhile, the revision changes again
    silent = silent_boats(store, store.get(Survey, survey_id), contacts(store))
    return derived_id(VERSION, digest, *(f"{boat.name} {boat.heard_on}" for boat in silent))


def contacts(store: Store) -> Contacts:
    """Nobody waits for a revoked tablet. A boat is finished in one survey, when its item in Review is accepted."""
    tablets = all_tablets(store.database)
    renamed = _present_names(tablets, store.database.setting("former_names", {}))
    heard = {tablet.name: tablet.last_sync for tablet in tablets if not tablet.revoked}
    revoked = {tablet.name for tablet in tablets} - heard.keys()
    for author, when in store.database.setting("handovers", {}).items():
        name = renamed.get(author, author)
        if name not in revoked:
            heard[name] = max(when, heard.get(name) or "")
    finished = store.database.query("SELECT item FROM accepted_reviews WHERE item LIKE ?", [f"{KEY_PREFIX}%"])
    last_heard = {name: when for name, when in heard.items() if name not in renamed}
    return Contacts(last_heard, renamed, [key for (key,) in finished])


def note_former_names(store: Store, tablet: PairedTablet, names: Iterable[str]) -> None:
    known = store.database.setting("former_names", {})
    own = sorted(set(names) - {tablet.name})
    if own != known.get(tablet.id, []):
        store.database.set_setting("former_names", known | {tablet.id: own})


def _present_names(tablets: list[PairedTablet], former_names: dict[str, list[str]]) -> dict[str, str]:
    """A name belongs to the last tablet to be paired that has, or had, that name."""
    owners: dict[str, str] = {}
    for tablet in sorted(tablets, key=lambda each: each.paired_at):
        if not tablet.revoked:
            owners |= dict.fromkeys([*former_names.get(tablet.id, []), tablet.name], tablet.name)
    return {name: owner for name, owner in owners.items() if name != owner}
