"""The estimates in a sync's reply. They are worked out in the background, so that no boat waits long for them."""

import logging
import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

from netlift.analysis.estimates import Analysis, running_methods
from netlift.errors import BusyDatabaseError, NotFoundError
from netlift.records import Season
from netlift.records.caching import cached
from netlift.store import Store
from netlift_server.boats import analysis_of, revision_of

log = logging.getLogger(__name__)

PATIENCE = 1.0  # seconds from the start of a sync, after which it waits no longer for estimates
MOST_CHANGES_AWAITED = 40_000  # reading more than this into a season takes longer than PATIENCE, so no sync waits


@dataclass(frozen=True)
class _Estimates:
    revision: str
    methods: list[dict[str, Any]]


class SyncEstimates:
    """One thread works them out, once for each revision of a survey, and all the boats share the result."""

    def __init__(self) -> None:
        self._worker = ThreadPoolExecutor(max_workers=1, thread_name_prefix="estimates")
        self._finished: dict[str, _Estimates] = {}
        self._read_up_to: dict[str, int] = {}  # the position in the log at which each was last worked out
        self._last_queued: dict[str, Future[_Estimates | None]] = {}
        self._queueing = threading.Lock()

    def changed(self, store: Store, surveys: list[str], known: dict[str, Any], started: float) -> dict[str, Any]:
        """For the surveys whose revision is not the `known` one. Those that are not ready in time are left out.

        Older ones are never sent instead, since a tablet takes what it is sent to cover every change that it holds.
        `started` is when the sync began, by `time.monotonic`.
        """
        ready, awaited = {}, {}
        for survey in surveys:
            try:
                revision = revision_of(store, survey)
            except Exception as error:
                _log_if_unexpected(survey, error)
                continue
            if known.get(survey) == revision:
                continue
            if estimates := self._finished_at(survey, revision):
                ready[survey] = estimates
                continue
            future = self._queue(store, survey)
            if not store.log.has_more_than(MOST_CHANGES_AWAITED, survey, after=self._read_up_to.get(survey, 0)):
                awaited[survey] = future
        wait(awaited.values(), max(0, started + PATIENCE - time.monotonic()))
        for survey, future in awaited.items():
            if future.done() and (estimates := future.result()):
                ready[survey] = estimates
        return {survey: vars(estimates) for survey, estimates in ready.items()}

    def _finished_at(self, survey: str, revision: str) -> _Estimates | None:
        estimates = self._finished.get(survey)
        return estimates if estimates and estimates.revision == revision else None

    def _queue(self, store: Store, survey: str) -> Future[_Estimates | None]:
        """Work that has begun may have missed this boat's changes, so only work that is still waiting is shared."""
        with self._queueing:
            last = self._last_queued.get(survey)
            if last is None or last.running() or last.done():
                self._last_queued[survey] = self._worker.submit(self._bring_up_to_date, store, survey)
            return self._last_queued[survey]

    def _bring_up_to_date(self, store: Store, survey: str) -> _Estimates | None:
        try:
            position = store.log.head().position
            revision = revision_of(store, survey)
            estimates = self._finished_at(survey, revision) or _work_out(store, survey, revision)
        except Exception as error:
            _log_if_unexpected(survey, error)
            return None
        self._finished[survey] = estimates
        self._read_up_to[survey] = position
        return estimates


def _work_out(store: Store, survey: str, revision: str) -> _Estimates:
    """`revision` is the survey's just before this call."""
    while True:
        analysis = analysis_of(store, store.season(survey))
        # The result is kept under its revision, so read again if the survey changed during the reading.
        latest = revision_of(store, survey)
        if latest == revision:
            return _Estimates(revision, running_estimates(analysis.season, analysis.missing))
        revision = latest


def _log_if_unexpected(survey: str, error: Exception) -> None:
    """The boat's changes are committed, so its sync must succeed even if the estimates fail.

    It is no fault if the survey's first change has yet to arrive, or a long import into it is half saved.
    """
    if not isinstance(error, NotFoundError | BusyDatabaseError):
        log.error("No estimates for survey %s", survey, exc_info=error)


@cached
def running_estimates(season: Season, missing: tuple[str, ...] = ()) -> list[dict[str, Any]]:
    """The size groups' daily series are left out: they would be most of the bytes of a day's sync."""
    analyses = [Analysis(season, method, missing=missing) for method in running_methods(season.survey)]
    methods = [analysis.as_json(with_forecast=False) for analysis in analyses]
    for method in methods:
        for species in method["species"]:
            # A release 1 tablet shows only the notes.
            species["notes"] += [warning for warning in species["warnings"] if warning not in species["notes"]]
            for group in species["size_groups"]:
                group["days"] = []
    return methods
