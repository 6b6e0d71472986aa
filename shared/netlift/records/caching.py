"""Remembering what was worked out from records, for as long as those records stay as they are."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from netlift.giving_way import give_way

MOST_RESULTS = 1000  # on one snapshot; only someone trying choice after choice at the office gets there
_NOT_YET: Any = object()


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Records that never change: a season, or one lift with its catches.

    The store hands out the same snapshot until one of its records changes, so a tap costs one lift's recount
    instead of a season's.
    """

    cached_results: dict[Hashable, Any] = field(default_factory=dict, init=False, repr=False)


S = TypeVar("S", bound=Snapshot)
P = ParamSpec("P")
T = TypeVar("T")


def cached(function: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
    """Keep a function's result on the snapshot that is its first argument, under all its other arguments.

    Those must be hashable, and the function must read nothing else. Callers share the result, so none may change it.
    """

    @wraps(function)
    def with_cache(snapshot: S, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key = (function, arguments, tuple(keywords.items()))
        results = snapshot.cached_results
        result: T = results.get(key, _NOT_YET)
        if result is _NOT_YET:
            give_way()
            result = function(snapshot, *arguments, **keywords)
            if len(results) >= MOST_RESULTS:
                results.clear()
            results[key] = result
        return result

    return with_cache


def cached_latest(function: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
    """Like `cached`, but keeps only the latest result. For arguments that would keep outdated snapshots in memory."""

    @wraps(function)
    def with_cache(snapshot: S, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        result: T
        given, result = snapshot.cached_results.get(function, (_NOT_YET, _NOT_YET))
        if given != (arguments, keywords):
            result = function(snapshot, *arguments, **keywords)
            snapshot.cached_results[function] = ((arguments, keywords), result)
        return result

    return with_cache
