"""What the routes share, kept on the Flask app."""

import logging
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from netlift.store import Store
from netlift_server.access.throttle import Throttle
from netlift_server.backups import Backups
from netlift_server.jobs import Jobs
from netlift_server.sync_estimates import SyncEstimates


@dataclass(frozen=True)
class SharedState:
    folder: Path
    store: Store
    backups: Backups
    pairing_throttle: Throttle = field(default_factory=Throttle)
    password_throttle: Throttle = field(default_factory=Throttle)
    jobs: Jobs = field(default_factory=Jobs)
    estimates: SyncEstimates = field(default_factory=SyncEstimates)
    log: logging.Logger = field(default_factory=lambda: logging.getLogger("netlift_server"))


def shared_state() -> SharedState:
    current: SharedState = current_app.extensions["netlift"]
    return current
