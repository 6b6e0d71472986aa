"""What the page says about a draft: faults, questions and remarks, each tied to its cell."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from netlift.errors import RecordError

FAULT = "fault"  # must be mended
QUESTION = "question"  # must be answered
REMARK = "remark"  # does not stop a save


@dataclass(frozen=True)
class Choice:
    """An answer. It accepts the question with that key, or retypes the cell, or drops what was typed on the line."""

    label: str
    accept: str = ""
    text: str | None = None
    drop_line: bool = False


@dataclass(frozen=True)
class Problem:
    kind: str
    words: str
    line: str = ""  # the line's id; blank for the lift itself
    column: str = ""
    choices: Sequence[Choice] = ()


class Problems:
    def __init__(self, accepted: Collection[str]) -> None:
        self.found: list[Problem] = []
        self._accepted = set(accepted)

    @property
    def stop_a_save(self) -> bool:
        return any(problem.kind != REMARK for problem in self.found)

    def fault(self, words: str, line: str = "", column: str = "") -> None:
        self.found.append(Problem(FAULT, words, line, column))

    def remark(self, words: str, line: str = "", column: str = "") -> None:
        self.found.append(Problem(REMARK, words, line, column))

    def ask(self, words: str, choices: Sequence[Choice], line: str = "", column: str = "") -> None:
        """Unless one of the choices was accepted. A key names all that was asked, so it answers nothing else."""
        if not any(choice.accept in self._accepted for choice in choices if choice.accept):
            self.found.append(Problem(QUESTION, words, line, column, choices))

    @contextmanager
    def catching(self, line: str = "") -> Iterator[None]:
        try:
            yield
        except RecordError as error:
            self.fault(str(error), line, error.field)


@contextmanager
def reading_cell(column: str, text: str) -> Iterator[None]:
    """Turns the refusal of one of the sheet reader's functions into a sentence about this cell."""
    try:
        yield
    except ValueError as error:
        reason, _, _ = str(error).partition(". If that separates")  # the rest names an option of the command
        raise RecordError(f'"{text[:40]}" {reason}.', column) from None
