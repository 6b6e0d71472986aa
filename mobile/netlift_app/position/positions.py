"""The source of positions that this tablet uses, and its fix while that is fresh."""

from dataclasses import asdict, dataclass

from netlift.records.outline import Position
from netlift_app import platforms
from netlift_app.position.fix import Fix, Source
from netlift_app.position.receiver import BAUDS, Receiver
from netlift_app.tablet import Tablet

OFF, ANDROID, RECEIVER = "off", "android", "receiver"
_SETTING = "position_source"


@dataclass(frozen=True)
class SourceChoice:
    kind: str = OFF
    port: str = ""  # of a receiver
    baud: int = BAUDS[0]


class Positions:
    """Only the thread that draws may use it."""

    def __init__(self, tablet: Tablet) -> None:
        self._tablet = tablet
        self.choice = SourceChoice()
        self.source: Source | None = None
        self._last_seen: tuple[Position | None, str] | None = (None, self.state_in_words())

    def start(self) -> None:
        """With the source that was last chosen on this tablet."""
        self.stop()
        self.choice = SourceChoice(**self._tablet.database.setting(_SETTING, {}))
        if self.choice.kind == ANDROID:
            self.source = platforms.current.own_gps()
        elif self.choice.kind == RECEIVER:
            self.source = Receiver(self.choice.port, self.choice.baud)

    def stop(self) -> None:
        source, self.source = self.source, None
        if source:
            source.stop()

    def choose(self, choice: SourceChoice) -> None:
        self._tablet.database.set_setting(_SETTING, asdict(choice))
        self.start()
        self._last_seen = None

    def current(self) -> Fix | None:
        """None unless there is a fresh fix. Ask again each time, and do not keep the answer."""
        fix = self.source.latest() if self.source else None
        return fix if fix and fix.is_fresh else None

    def state_in_brief(self) -> str:
        if self.source is None:
            return "Off"
        return "On, with a fix" if self.current() else "On, with no fix"

    def state_in_words(self) -> str:
        if self.source is None:
            return "Off"
        fix = self.current()
        if fix is None:
            return f"No fix. {self.source.why_no_fix()}"
        longitude, latitude = fix.position
        north_or_south = "N" if latitude >= 0 else "S"
        east_or_west = "E" if longitude >= 0 else "W"
        return f"The boat is at {abs(latitude):.5f}° {north_or_south}, {abs(longitude):.5f}° {east_or_west}."

    def poll(self) -> bool:
        """Whether the boat has moved, or the state has changed, since the last call."""
        if self.source:
            self.source.keep_listening()
        fix = self.current()
        before = self._last_seen
        self._last_seen = (fix.position if fix else None, self.state_in_words())
        return self._last_seen != before
