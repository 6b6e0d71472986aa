"""What a line from an instrument can mean."""

from dataclasses import dataclass

from netlift.records.outline import Position


@dataclass(frozen=True)
class Tag:
    number: str  # as the reader spelt it

    def __str__(self) -> str:
        return f"tag {self.number}"


@dataclass(frozen=True)
class Length:
    value: float
    unit: str  # mm or in

    def __str__(self) -> str:
        return f"length {self.value:g} {self.unit}"


@dataclass(frozen=True)
class Weight:
    value: float
    unit: str  # g or lb
    is_settled: bool = True

    def __str__(self) -> str:
        return f"weight {self.value:g} {self.unit}"


@dataclass(frozen=True)
class Place:
    position: Position

    def __str__(self) -> str:
        return "a GPS position. To use it, choose the receiver under Position"


@dataclass(frozen=True)
class Nothing:
    """Understood, and of no concern to the crew."""

    what: str

    def __str__(self) -> str:
        return self.what


@dataclass(frozen=True)
class Refused:
    """It may have been meant for a fish, so the crew is told."""

    why: str

    def __str__(self) -> str:
        return self.why


Reading = Tag | Length | Weight | Place | Nothing | Refused

NOT_UNDERSTOOD = Refused("not understood")
