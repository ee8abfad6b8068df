"""Factors that one point of a study leaves for the next, whose matrices are the same or nearly so.

And what the meshes of one point have in common.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar, cast

Stock = dict[Hashable, Any]
Made = TypeVar("Made")

_STOCKS: ContextVar[tuple[Stock, Stock] | None] = ContextVar("stocks", default=None)
_COMMON: ContextVar[Stock | None] = ContextVar("common", default=None)


@contextmanager
def handing_on(stock: Stock) -> Iterator[None]:
    """A solve within may take from the stock, which then holds only what that solve left."""
    left: Stock = {}
    token = _STOCKS.set((stock, left))
    try:
        yield
    finally:
        _STOCKS.reset(token)
        stock.clear()
        stock.update(left)


def take(key: Hashable) -> Any:
    """What the last point left, or None. Whether it fits is for the taker to check."""
    stocks = _STOCKS.get()
    return None if stocks is None else stocks[0].pop(key, None)


def leave(key: Hashable, value: Any) -> None:
    if (stocks := _STOCKS.get()) is not None:
        stocks[1][key] = value


@contextmanager
def one_point() -> Iterator[None]:
    """Within it, `once` remembers."""
    token = _COMMON.set({})
    try:
        yield
    finally:
        _COMMON.reset(token)


def once(key: Hashable, make: Callable[[], Made]) -> Made:
    if (common := _COMMON.get()) is None:
        return make()
    if key not in common:
        common[key] = make()
    return cast(Made, common[key])
