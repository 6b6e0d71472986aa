"""The estimates that the server last sent for each survey."""

import json
from typing import Any

from netlift.estimators.result import Estimate, estimate_from_json
from netlift.records.codes import fold
from netlift.store import Store


class ServerEstimates:
    """Each is kept with the position of its survey's newest change, which shows whether it is still current."""

    def __init__(self, store: Store) -> None:
        self._database, self._log = store.database, store.log

    def revisions(self) -> dict[str, str]:
        """By survey. The server sends estimates only where its own revision differs."""
        return dict(self._database.query("SELECT survey, revision FROM server_estimates"))

    def keep(self, survey_id: str, revision: str, methods: Any) -> None:
        row = [survey_id, revision, self._log.head(survey_id).position, json.dumps(methods)]
        self._database.execute("INSERT OR REPLACE INTO server_estimates VALUES (?, ?, ?, ?)", row)

    def forget_all(self) -> None:
        self._database.execute("DELETE FROM server_estimates")

    def current(self, survey_id: str, species: str) -> dict[str, Estimate]:
        """By method. Empty once anything has been recorded or received since the server sent them."""
        sql = "SELECT body FROM server_estimates WHERE survey = ? AND position = ?"
        rows = self._database.query(sql, [survey_id, self._log.head(survey_id).position])
        if not rows:
            return {}
        estimates = {}
        try:
            for method in json.loads(rows[0][0]):
                for entry in method["species"]:
                    if "warnings" not in entry:
                        return {}  # from a release 1 server, which runs no checks and does not count by tags
                    if fold(entry["species"] or "") == fold(species):
                        estimates[method["method"]] = estimate_from_json(entry, method["method"], method["level"])
        except (LookupError, TypeError, ValueError):
            return {}  # not in a form that this version reads, so the tablet works out its own
        return estimates
