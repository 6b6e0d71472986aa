"""Showing a long list a page at a time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from flask import request

T = TypeVar("T")


@dataclass(frozen=True)
class Page(Generic[T]):
    rows: Sequence[T]
    number: int  # from 1
    last: int  # the number of the last page


def asked_page(rows: Sequence[T], rows_a_page: int) -> Page[T]:
    """The page that the address asks for, or the nearest that there is."""
    last = max(math.ceil(len(rows) / rows_a_page), 1)
    number = min(max(request.args.get("page", 1, int), 1), last)
    return Page(rows[(number - 1) * rows_a_page : number * rows_a_page], number, last)
