"""The source of positions that this tablet uses, and its fix while that is fresh."""

from netlift_app.position.fix import Fix, Source
from netlift_app.tablet import Tablet


class Positions:
    def __init__(self, tablet: Tablet) -> None:
        self._tablet = tablet
        self.source: Source | None = None
        self._last_seen: object = None

    def current(self) -> Fix | None:
        """None unless there is a fresh fix. Ask again each time, and do not keep the answer."""
        fix = self.source.latest() if self.source else None
        return fix if fix and fix.is_fresh else None

    def poll(self) -> bool:
        """Whether the boat has moved, or the fix has come or gone, since the last call."""
        if self.source:
            self.source.keep_listening()
        fix = self.current()
        before, self._last_seen = self._last_seen, fix.position if fix else None
        return self._last_seen != before
