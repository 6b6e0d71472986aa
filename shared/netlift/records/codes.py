"""Codes that people type (stations, species, marks), and the ids of records."""

import itertools
import os
import re
import unicodedata
from functools import lru_cache
from hashlib import blake2b

from netlift.errors import RecordError

MARK_SEPARATOR = "+"
MAX_RANGE = 1000


@lru_cache(maxsize=4096)
def fold(code: str) -> str:
    """The form in which two codes are compared: case and spaces do not matter, leading zeros do."""
    return "".join(unicodedata.normalize("NFC", code).casefold().split())


def without_leading_zeros(code: str) -> str:
    """The same for codes that a crew would read aloud alike, such as N02 and n2."""
    return re.sub(r"(?<![0-9.])0+(?=[0-9])", "", fold(code))


@lru_cache(maxsize=4096)
def code_order(code: str) -> tuple[list[str | tuple[int, str]], str]:
    """A sort key that puts station 2 before station 10."""
    key: list[str | tuple[int, str]] = []
    for index, part in enumerate(re.split(r"([0-9]+)", fold(code))):
        if index % 2:  # a run of digits; of two numbers, the one with fewer digits is the smaller
            digits = part.lstrip("0")
            key.append((len(digits), digits))
        else:
            key.append(part)
    return key, code


def split_marks(marks: str) -> list[str]:
    """The marks on one fish: `LP+AD` is two."""
    return [code.strip() for code in marks.split(MARK_SEPARATOR) if code.strip()]


_ids_made = itertools.count()


@lru_cache(maxsize=1)
def _id_prefix(run: int) -> str:
    return os.urandom(4).hex()


def new_id() -> str:
    """96 random bits. Runs of ids share the first 32, so that a batch touches few index pages and packs well."""
    return _id_prefix(next(_ids_made) // 256) + os.urandom(8).hex()


def derived_id(*parts: str) -> str:
    """An id that every device works out alike, so that the same thing added twice is one record."""
    return blake2b("\n".join(parts).encode(), digest_size=12).hexdigest()


def expand_codes(text: str) -> list[str]:
    """The codes in a typed list such as `1-40, N1-N4, Dam`. A range keeps its prefix and leading zeros."""
    codes = []
    for part in filter(None, map(str.strip, re.split(r"[,;\n]", text))):
        span = re.fullmatch(r"(\D*?)([0-9]{1,9})\s*[-–]\s*(?:\1)?([0-9]{1,9})", part)
        if not span:
            codes.append(part)
            continue
        prefix, first, last = span.groups()
        if not 0 <= int(last) - int(first) < MAX_RANGE:
            raise RecordError(f"The range {part} must rise, and hold at most {MAX_RANGE:,} codes.", "code")
        codes += [f"{prefix}{number:0{len(first)}}" for number in range(int(first), int(last) + 1)]
    return list({fold(code): code for code in codes}.values())
