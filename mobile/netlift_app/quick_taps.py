"""Keeps Python's own housekeeping out of the way of taps.

A search for unused objects stops every thread, and takes the longer the more records are in memory. So recent objects
are searched in small lots, and all of them only while no lift is being tallied.
"""

import gc
import sys

OBJECTS_IN_A_LOT = 20_000
LOTS_BEFORE_TIDYING = 50
LOTS_AT_MOST = 250  # then Python tidies up, whatever is on the screen


def keep_taps_quick() -> None:
    sys.setswitchinterval(0.001)  # background threads give way sooner
    gc.set_threshold(OBJECTS_IN_A_LOT // 2, 0, LOTS_AT_MOST)  # a lot is two of its youngest generations


def tidy_memory() -> None:
    _, _, lots = gc.get_count()
    if lots >= LOTS_BEFORE_TIDYING:
        gc.collect()
