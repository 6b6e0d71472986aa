"""A command's results for each value of `--by`. One group's failure hides no other group's result."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from netlift.cli.reporting import tell_how_read
from netlift.errors import NetliftError
from netlift.sheets.seasons import Reading, doubts_of, failure_of_groups, how_read, what_was_read

T = TypeVar("T")


class Groups(Generic[T]):
    """Without `--by` there is one group, None, which leaves no trace in the output."""

    def __init__(self, readings: Sequence[Reading], work: Callable[[Reading], T]) -> None:
        self.results: dict[str | None, T] = {}
        self._errors: dict[str | None, NetliftError] = {}
        for reading in readings:
            try:
                self.results[reading.group] = work(reading)
            except NetliftError as error:
                self._errors[reading.group] = error
        if not self.results:
            raise failure_of_groups(self._errors)
        self._readings = [reading for reading in readings if reading.group in self.results]

    def tell_how_read(self, *, with_doubts: bool = False) -> None:
        remarks = how_read(self._readings)
        if with_doubts:
            remarks += doubts_of(self._readings)
        tell_how_read(self._readings[0].sheet, remarks, what_was_read(self._readings))

    def as_json(self, content_of: Callable[[T], dict[str, Any]]) -> dict[str, Any]:
        contents = {group: content_of(result) for group, result in self.results.items()}
        if None in contents:
            return contents[None]
        entries = [{"group": group, **entry} for group, content in contents.items() for entry in content["species"]]
        failed = [{"group": group, "error": str(error)} for group, error in self._errors.items()]
        return next(iter(contents.values())) | {"species": entries, "failed_groups": failed}

    def as_text(self, text_of: Callable[[T], str]) -> str:
        if None in self.results:
            return text_of(self.results[None])
        parts = [f"== {group} ==\n{text_of(result)}" for group, result in self.results.items()]
        parts += [f"== {group} ==\nNo result: its rows could not be used.\n" for group in self._errors]
        return "\n".join(parts)

    def raise_failures(self) -> None:
        """Last of all, so that a script is told of them after the other results have been written."""
        if self._errors:
            raise failure_of_groups(self._errors)
