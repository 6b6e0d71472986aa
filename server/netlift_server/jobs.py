"""Work that may outlast a page load, such as a long import."""

import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from typing import Any

from netlift.progress import Progress

PATIENCE = 3.0  # seconds that a page waits before it shows progress instead
JOBS_KEPT = 20


class Job:
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.stage, self.done, self.total = "Starting", 0, 0
        self.future: Future[Any] = Future()
        threading.Thread(target=self._run, args=[work], daemon=True).start()

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.future.set_result(work(self._advance))
        except Exception as error:
            self.future.set_exception(error)

    def _advance(self, stage: str, done: int, total: int) -> None:
        self.stage, self.done, self.total = stage, done, total


class Jobs:
    def __init__(self) -> None:
        self._jobs: dict[Hashable, Job] = {}
        self._lock = threading.Lock()

    def start(self, key: Hashable, work: Callable[[Progress], Any]) -> None:
        """Does nothing if a job with this key is under way."""
        with self._lock:
            abandoned = [other for other, job in self._jobs.items() if job.future.done()][:-JOBS_KEPT]
            for other in abandoned:
                del self._jobs[other]
            if key not in self._jobs:
                self._jobs[key] = Job(work)

    def collect(self, key: Hashable) -> Job | None:
        """Wait a little for a job. A finished one is handed over once."""
        job = self._jobs.get(key)
        if job and wait([job.future], PATIENCE).done:
            with self._lock:
                self._jobs.pop(key, None)
        return job
