"""The list of conflicts and doubtful records that someone at the office should look at."""

from netlift_server.review.items import Item
from netlift_server.review.listing import accept, accept_listed, clashes_to_review, entries_of_group, review_items
from netlift_server.review.netting import NET_LEFT_OUT

__all__ = ["NET_LEFT_OUT", "Item", "accept", "accept_listed", "clashes_to_review", "entries_of_group", "review_items"]
