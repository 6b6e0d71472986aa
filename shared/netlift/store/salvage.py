"""Reading rows straight from the pages of a database that SQLite cannot open or walk. Nothing is written.

Each page is read by itself, so a bad one costs only its own rows. The layout is SQLite's "Database File Format".
"""

import struct
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

PAGE = 4096  # SQLite's default size, which Netlift never changes
_TABLE_LEAF = 13  # the first byte of a page that holds rows
_LEAF_HEADER, _LOG_HEADER, _FRAME_HEADER = 8, 32, 24  # sizes in bytes
_MOST_IN_PAGE = PAGE - 35  # a longer row continues on overflow pages
_LEAST_IN_PAGE = (PAGE - 12) * 32 // 255 - 23
_NUMBER_SIZES = (0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0)  # by type code; the higher codes are blobs and text

Pages = dict[int, bytes]  # by number, from 1


class Row(NamedTuple):
    """Of any table: a page does not say which."""

    rowid: int
    columns: list[str | None]  # None for whatever is not text


def readable_rows(path: Path) -> Iterator[Row]:
    """A row may come twice, since a page that SQLite has freed still holds what it held."""
    pages = _file_pages(path) | _committed_pages(path.with_name(path.name + "-wal"))
    for page in pages.values():
        if page[0] != _TABLE_LEAF:
            continue
        for cell in range(min(int.from_bytes(page[3:5]), PAGE // 2)):
            pointer = _LEAF_HEADER + 2 * cell
            try:
                yield _row_at(page, int.from_bytes(page[pointer : pointer + 2]), pages)
            except (LookupError, ValueError):
                continue


def _file_pages(path: Path) -> Pages:
    pages: Pages = {}
    if not path.exists():
        return pages
    with path.open("rb", buffering=0) as file:
        for index in range(path.stat().st_size // PAGE):
            try:
                file.seek(index * PAGE)
                pages[index + 1] = file.read(PAGE)
            except OSError:
                continue  # a bad sector
    return pages


def _committed_pages(log_path: Path) -> Pages:
    """From the write-ahead log. What was never committed was shown as not saved, and has been tapped again."""
    log = log_path.read_bytes() if log_path.exists() else b""
    committed: Pages = {}
    if len(log) < _LOG_HEADER:
        return committed
    byte_order = ">" if log[3] % 2 else "<"
    checksum = struct.unpack(">II", log[24:_LOG_HEADER])
    pending: Pages = {}
    frame_size = _FRAME_HEADER + PAGE
    for start in range(_LOG_HEADER, len(log) - frame_size + 1, frame_size):
        header, page = log[start : start + _FRAME_HEADER], log[start + _FRAME_HEADER : start + frame_size]
        number, is_commit = struct.unpack(">II", header[:8])
        checksum = _checksum(header[:8] + page, checksum, byte_order)
        if checksum != struct.unpack(">II", header[16:]):
            break  # the rest is torn, or is left from before the log was last restarted
        pending[number] = page
        if is_commit:
            committed |= pending
            pending = {}
    return committed


def _checksum(content: bytes, so_far: tuple[int, ...], byte_order: str) -> tuple[int, ...]:
    first, second = so_far
    for even, odd in struct.iter_unpack(f"{byte_order}II", content):
        first = (first + even + second) % 2**32
        second = (second + odd + first) % 2**32
    return first, second


def _row_at(page: bytes, at: int, pages: Pages) -> Row:
    size, at = _varint(page, at)
    rowid, at = _varint(page, at)
    if size <= _MOST_IN_PAGE:
        return Row(rowid, _columns(page[at : at + size]))
    if size > len(pages) * PAGE:
        raise ValueError("longer than the file")
    in_page = _LEAST_IN_PAGE + (size - _LEAST_IN_PAGE) % (PAGE - 4)
    if in_page > _MOST_IN_PAGE:
        in_page = _LEAST_IN_PAGE
    content, next_page = bytearray(page[at : at + in_page]), page[at + in_page : at + in_page + 4]
    while len(content) < size:
        overflow = pages[int.from_bytes(next_page)]
        next_page = overflow[:4]
        content += overflow[4:]
    return Row(rowid, _columns(bytes(content[:size])))


def _columns(content: bytes) -> list[str | None]:
    """A row is a header of type codes, then the values."""
    header_size, at = _varint(content, 0)
    columns, start = [], header_size
    while at < header_size:
        code, at = _varint(content, at)
        is_number = code < len(_NUMBER_SIZES)
        size = _NUMBER_SIZES[code] if is_number else (code - 12) // 2
        is_text = not is_number and code % 2 == 1
        columns.append(content[start : start + size].decode() if is_text else None)
        start += size
    if start != len(content):
        raise ValueError("the values do not fill the row")
    return columns


def _varint(content: bytes, at: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and the place after it."""
    number = 0
    for place in range(at, at + 8):
        number = number * 128 + content[place] % 128
        if content[place] < 128:
            return number, place + 1
    raise ValueError("larger than any size or rowid of Netlift's")
