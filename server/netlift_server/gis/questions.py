"""What a map file leaves open, and what the person has answered."""

from collections.abc import Sequence
from dataclasses import dataclass

from netlift.errors import NetliftError

Options = Sequence[tuple[str, str]]  # each value with its words


@dataclass(frozen=True)
class Answers:
    """Each is blank until it is given."""

    projection: str = ""  # an EPSG code
    order: str = ""  # one of `locating.ORDERS`
    shape: str = ""  # its number in the file, `ALL` or `NONE`
    mend: str = ""  # `YES` or `NONE`
    lake: str = ""
    codes: str = ""  # the field that holds the stations' codes, `NUMBERED` or `NONE`
    zeros: str = ""  # `YES` if the file's station 001 is the survey's station 1, or `NONE`
    area: str = ""  # `YES` to put the outline's area in place of a typed one


# In brackets, so that none is taken for the name of a field.
ALL, NONE, NUMBERED, YES = "(all)", "(none)", "(numbered)", "(yes)"


class QuestionError(NetliftError):
    """Reading cannot go on until the field `name` of `Answers` is given. With no options, it is typed."""

    def __init__(self, message: str, name: str, label: str, options: Options = (), suggested: str = "") -> None:
        super().__init__(message)
        self.name, self.label, self.options, self.suggested = name, label, options, suggested
