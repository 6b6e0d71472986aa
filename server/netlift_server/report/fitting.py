"""Arranging a report's blocks to fill their pages, by trying them on the PDF's."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from netlift.presentation.chart_pictures import POINTS_AN_INCH
from netlift.presentation.lake_map import LakeMap
from netlift_server.report import look
from netlift_server.report.blocks import Block, FigureRow, Heading, NewPage, Report
from netlift_server.report.flowables import flowables, title_block
from netlift_server.report.pdf_pages import Pages

_NEARLY_EMPTY = 0.35  # of a page
_FIGURE_SCALES = (0.92, 0.84, 0.76)  # tried in turn, to draw back what spills on to a page of its own
_LOWEST_FIGURE_INCHES, _TALLEST_MAP_INCHES = 1.7, 4.5
_FULL = 0.99


def fitted_blocks(report: Report) -> list[Block]:
    """The blocks, arranged to leave no page nearly empty.

    Where a section spills a little on to another page, its figures are drawn lower. If the page is still nearly
    empty, it starts at an earlier heading, or failing that the next section starts on it. A map grows into the room
    that a section of one page has to spare.
    """
    fitted: list[Block] = []
    in_hand: list[Block] = []
    for section in _sections(report.blocks):
        in_hand, extent = _tightened(report, in_hand + section, with_title=not fitted)
        if extent.last_page_filled >= _NEARLY_EMPTY:
            fitted += [*_with_taller_map(report, in_hand, extent), NewPage()]
            in_hand = []
        elif (evened := _with_fuller_end(report, in_hand, with_title=not fitted)) != in_hand:
            fitted += [*evened, NewPage()]
            in_hand = []
    return fitted + in_hand if in_hand else fitted[:-1]


class _Extent(NamedTuple):
    pages: int
    last_page_filled: float


def _sections(blocks: Sequence[Block]) -> list[list[Block]]:
    sections: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, NewPage):
            sections.append([])
        else:
            sections[-1].append(block)
    return [section for section in sections if section]


def _tightened(report: Report, blocks: list[Block], with_title: bool) -> tuple[list[Block], _Extent]:
    extent = _extent(report, blocks, with_title)
    has_figures = any(isinstance(block, FigureRow) for block in blocks)
    if has_figures and extent.pages > 1 and extent.last_page_filled < 0.5:
        for scale in _FIGURE_SCALES:
            lower = [_lowered(block, scale) for block in blocks]
            if (tighter := _extent(report, lower, with_title)).pages < extent.pages:
                return lower, tighter
    return blocks, extent


def _lowered(block: Block, scale: float) -> Block:
    if isinstance(block, FigureRow) and block.inches_high > _LOWEST_FIGURE_INCHES:
        return replace(block, inches_high=max(block.inches_high * scale, _LOWEST_FIGURE_INCHES))
    return block


def _with_taller_map(report: Report, blocks: list[Block], extent: _Extent) -> list[Block]:
    if extent.pages > 1:
        return blocks
    spare = (_FULL - extent.last_page_filled) * look.text_height(report) / POINTS_AN_INCH
    for index, block in enumerate(blocks):
        if isinstance(block, FigureRow) and [type(each.content) for each in block.figures] == [LakeMap]:
            inches = max(block.inches_high, min(block.inches_high + spare, _TALLEST_MAP_INCHES))
            return [*blocks[:index], replace(block, inches_high=inches), *blocks[index + 1 :]]
    return blocks


def _with_fuller_end(report: Report, blocks: list[Block], with_title: bool) -> list[Block]:
    """Where the last page would be nearly empty, it starts at an earlier heading."""
    whole = _extent(report, blocks, with_title)
    if whole.pages == 1 or whole.last_page_filled >= _NEARLY_EMPTY:
        return blocks
    headings = [index for index, block in enumerate(blocks) if index and isinstance(block, Heading)]
    for index in reversed(headings):
        end = _extent(report, blocks[index:], with_title=False)
        if end.pages > 1:
            break
        if end.last_page_filled >= _NEARLY_EMPTY and not isinstance(blocks[index - 1], Heading):
            if _extent(report, blocks[:index], with_title).last_page_filled < _NEARLY_EMPTY:
                break
            return [*blocks[:index], NewPage(), *blocks[index:]]
    return blocks


def _extent(report: Report, blocks: list[Block], with_title: bool) -> _Extent:
    pages = Pages(io.BytesIO(), report)
    pages.build([*(title_block(report) if with_title else []), *flowables(blocks, draft=True)])
    return _Extent(pages.page, pages.filled)
