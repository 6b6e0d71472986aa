"""How much of a page some blocks fill, which decides what goes on a page and where the next starts."""

from collections.abc import Sequence

from netlift_server.report import look
from netlift_server.report.blocks import Block, NewPage
from netlift_server.report.flowables import flowables

FULL = 0.97  # of a page; the rest allows for a word processor, which breaks its lines elsewhere
NEARLY_EMPTY = 0.3
TITLE = 0.12  # with its subtitle and byline
_PAGE = min(height for _, height in look.PAPERS.values()) - look.TOP_MARGIN - look.BOTTOM_MARGIN


def pages_filled(blocks: Sequence[Block]) -> float:
    height = space_after = 0.0
    for part in flowables(blocks, draft=True):
        if own_height := part.wrap(look.WIDTH, 1e6)[1]:
            height += max(space_after, part.getSpaceBefore()) + own_height
            space_after = part.getSpaceAfter()
    return height / _PAGE


def on_their_own_pages(sections: Sequence[Sequence[Block]]) -> list[Block]:
    """Each starts a page, unless all of it fits on the page in hand, or it is a short ending."""
    blocks: list[Block] = []
    filled = 0.0
    for section in filter(None, sections):
        pages = pages_filled(section)
        is_short_ending = section is sections[-1] and pages < NEARLY_EMPTY
        if filled % 1 > NEARLY_EMPTY and filled % 1 + pages > FULL and not is_short_ending:
            blocks.append(NewPage())
            filled = 0
        blocks += section
        filled += pages
    return blocks
