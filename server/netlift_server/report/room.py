"""How much of a page some blocks fill, which decides what goes on page one and on a species' page."""

from collections.abc import Sequence

from netlift_server.report import look
from netlift_server.report.blocks import Block
from netlift_server.report.flowables import flowables

FULL = 0.97  # of a page; the rest allows for a word processor, which breaks its lines elsewhere
TITLE = 0.12  # with its subtitle and byline
_PAGE = min(height for _, height in look.PAPERS.values()) - look.TOP_MARGIN - look.BOTTOM_MARGIN


def pages_filled(blocks: Sequence[Block]) -> float:
    height = space_after = 0.0
    for part in flowables(blocks, draft=True):
        if own_height := part.wrap(look.WIDTH, 1e6)[1]:
            height += max(space_after, part.getSpaceBefore()) + own_height
            space_after = part.getSpaceAfter()
    return height / _PAGE
