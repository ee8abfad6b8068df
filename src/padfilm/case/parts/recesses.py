"""The [[recesses]] of a pad or a sleeve, and their feeds."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from padfilm.case.document import canonical
from padfilm.case.keys import keys
from padfilm.case.parts.feeds import FEED_KEYS, read_feed
from padfilm.case.records import Feed, Oil, Recess
from padfilm.case.table import Table, shown
from padfilm.case.units import quantities as q
from padfilm.case.units.quantities import Measure

RECESS_KEYS = keys("along around across diameter pads depth", feed=FEED_KEYS)
DEEP = 20.0  # films: pressure varies along a recess this deep by a four-hundredth of what it would on a land
COUNTED_BACKWARD = "pads are counted along the motion, so at this negative speed their numbers run the other way round."

_MOST = 50
_SLACK = 1e-6  # of the pad: what rounding may put beyond its edge
_DEEPEST = 0.05  # of the pad's length
_NARROWEST = 1e-4  # of the pad
_DEPTH = replace(q.FILM, zero=True, usual=(5e-7, 0.05))


@dataclass(frozen=True)
class Axis:
    """How places along or across a pad are typed: for each measure, the value at both of its ends."""

    ends: Mapping[Measure, tuple[float, float]]
    length: float  # at the middle
    example: tuple[str, str] = ("40 %", "60 %")

    @classmethod
    def of_length(cls, length: float, start: float = 0.0) -> "Axis":
        return cls({q.LENGTH: (start, start + length)}, length)

    @classmethod
    def of_arc(cls, arc: float, radius: float) -> "Axis":
        return cls({q.ANGLE: (0.0, arc), q.LENGTH: (0.0, arc * radius)}, arc * radius)

    def share(self, table: Table, key: str, raw: object) -> float:
        typed = [replace(each, zero=True, negative=True, usual=(0, math.inf)) for each in self.ends]
        if "%" in str(raw):
            return table.measured(key, raw, q.SHARE.either_way)[0]
        # A direction around the bearing is no place on a pad, and cannot be a share.
        on_pad = q.DIRECTION not in self.ends
        value, found = table.place(key, raw, q.SHARE, *typed) if on_pad else table.measured(key, raw, *typed)
        low, high = list(self.ends.values())[typed.index(found)]
        return (value - low) / (high - low)


@dataclass(frozen=True)
class Site:
    """What the recesses are cut into."""

    along: Axis
    across: Axis | None  # None: a plane slider
    pads: int
    backward: bool
    inner_radius: float | None = None  # of a sector, whose length grows with the radius


def recess_tables(root: Table) -> list[Table]:
    raw = root.raw("recesses")
    raw = [raw] if isinstance(raw, Mapping) else [] if raw is None else raw
    if not isinstance(raw, list) or len(raw) > _MOST:
        root.refuse("recesses", f"give up to {_MOST} tables, each under the heading [[recesses]].")
        return []
    return [root.nested(f"recesses[{index}]", each, RECESS_KEYS) for index, each in enumerate(raw)]


def has_feed(root: Table) -> bool:
    raw = root.raw("recesses")
    tables = raw if isinstance(raw, list) else [raw]
    return any(isinstance(each, Mapping) and "feed" in map(canonical, each) for each in tables)


def read_recess(
    table: Table, site: Site, oil: Oil, temperature: float, along: tuple[float, ...] | None = None
) -> Recess:
    """In shares of the pad, from the edge that the case calls leading. `along` stands in for that key."""
    diameter, count = table.optional("diameter", q.LENGTH), 1 if "diameter" in table else 2
    if site.across is None:
        for key in ("across", "diameter"):
            if key in table:
                table.refuse(key, "a plane slider has no width. Give geometry.width, or remove this key.")
    for key in (key for key in FEED_KEYS if key in table):
        table.refuse(key, f"it belongs to the recess's feed. Write feed = {{ {key} = ... }}.")
    on_pad = along is None
    along = along or read_places(table, "along", site.along, count)
    across = read_places(table, "across", site.across, count) if site.across else (0.0, 1.0)
    widest = None
    if diameter is not None and site.across is not None:
        along, across, widest = _round(site, site.across, along[0], across[0], diameter / 2)

    depth = table.quantities("depth", _DEPTH, 2) if "depth" in table else None
    feed = read_feed(table, site.across is None, oil, temperature) if "feed" in table else None
    if depth is None and feed is None:
        table.refuse("depth", 'it is missing. Give the recess a depth, such as "50 um", or a feed.')
    elif depth is not None and max(depth) == 0:
        table.refuse("depth", "a recess of no depth is none. Give a depth above zero, or remove the key if it is fed.")
    elif depth is not None and feed is None and (share := max(depth) / site.along.length) > _DEEPEST:
        table.warn("depth", f"it is {share:.0%} of the pad's length, too deep for a thin film. Check its unit.")
    keys_ = ("diameter",) * 2 if widest is not None else ("along", "across")
    return Recess(
        table.path,
        _within(table, keys_[0], along, "leading or trailing edge") if on_pad else (along[0], along[-1]),
        _within(
            table,
            keys_[1],
            across,
            "side" if site.inner_radius is None else "inner or outer radius (across takes radii)",
        ),
        (depth[0], depth[-1]) if depth else None,
        feed,
        widest,
        _pads(table, site),
    )


def read_places(table: Table, key: str, axis: Axis, count: int) -> tuple[float, ...]:
    """From and to, or the centre of a round recess."""
    raw = table.raw(key)
    if raw is None and count == 2:
        return 0.0, 1.0
    values = raw if isinstance(raw, list) else [raw]
    if len(values) != count or raw is None:
        low, high = axis.example
        wanted = f'from and to, such as ["{low}", "{high}"]; a round recess needs its diameter'
        wanted = wanted if count == 2 else f'the centre of this round recess, such as "{low}"'
        table.refuse(key, f"{'it is missing' if raw is None else shown(raw) + ' is refused'}. Give {wanted}.")
        return (math.nan,) * count
    names = [f"{key}[{index}]" for index in range(count)] if isinstance(raw, list) else [key]
    return tuple(axis.share(table, name, value) for name, value in zip(names, values, strict=True))


def with_deep(recess: Recess, film: float) -> Recess:
    """A fed recess is deep if it is much deeper than the film, or open to oil at ambient pressure."""
    deep = recess.feed is not None and recess.depth and (min(recess.depth) >= DEEP * film or recess.feed == Feed())
    return replace(recess, depth=None) if deep else recess


def fed_as(recesses: Sequence[Recess], others: Sequence[Recess]) -> tuple[Recess, ...]:
    """With the feeds that the same recesses have at another moment."""
    return tuple(replace(each, feed=other.feed) for each, other in zip(recesses, others, strict=True))


def check_feeds(root: Table, recesses: Sequence[Recess], plane: bool, periodic: bool = False) -> None:
    """Refuse feeds that run into each other, or out of the pad."""
    fed = [each for each in recesses if each.feed is not None]
    for one, other in combinations(fed, 2):
        if set(one.pads) & set(other.pads) and _meet(one, other, periodic):
            one, other = (other, one) if one.groove else (one, other)
            name = "a groove between the lobes, which is fed too" if other.groove else other.name
            root.refuse(
                one.name,
                f"it overlaps or touches {name}. Two feeds need a land between them: move one, or make them one.",
            )
    for each in (each for each in fed if not each.groove):
        edges = (*(() if periodic else each.along), *(() if plane else each.across))
        if each.feed is None or not any(edge in (0.0, 1.0) for edge in edges):
            continue
        if not each.feed.holds_pressure:
            root.refuse(
                each.name,
                "it reaches an edge of the pad, so its oil would run out and build no pressure. "
                "Give it places that leave a land all around it.",
            )
        elif each.feed.pressure > 0:
            root.warn(
                each.name,
                "it reaches an edge of the pad, where its pressure drives oil out. That leak grows with every finer "
                "mesh, and is far too small. Give it places that leave a land all around it.",
            )


def _meet(one: Recess, other: Recess, periodic: bool) -> bool:
    def reach(recess: Recess, span: tuple[float, float]) -> float:
        return (span[1] - span[0]) / 2 * (1.0 if recess.widest is None else 1.15)  # as its staircase does

    along = abs(sum(one.along) - sum(other.along)) / 2
    along = abs(math.remainder(along, 1)) if periodic else along
    across = abs(sum(one.across) - sum(other.across)) / 2
    return (
        along < reach(one, one.along) + reach(other, other.along) + _NARROWEST
        and across < reach(one, one.across) + reach(other, other.across) + _NARROWEST
    )


def _round(
    site: Site, across: Axis, along: float, middle: float, radius: float
) -> tuple[tuple[float, float], tuple[float, float], float]:
    """The bounds of a circle about a centre, and the share of the width at which it is longest."""
    half, widest = radius / site.along.length, middle
    if site.inner_radius is not None and (centre := site.inner_radius + middle * across.length) > radius:
        half = math.asin(radius / centre) * (site.inner_radius + across.length / 2) / site.along.length
        widest = (math.sqrt(centre**2 - radius**2) - site.inner_radius) / across.length
    return (along - half, along + half), (middle - radius / across.length, middle + radius / across.length), widest


def _within(table: Table, key: str, span: tuple[float, ...], edge: str) -> tuple[float, float]:
    low, high = span[0], span[-1]
    if min(span) < -_SLACK or max(span) > 1 + _SLACK:
        table.refuse(
            key,
            f"the recess lies off its pad: it runs from {low:.0%} to {high:.0%} of it, past its {edge}. "
            "Check its place and its size.",
        )
    elif high - low < _NARROWEST:
        table.refuse(key, "it leaves no recess. Give the lesser place first, and then a greater one.")
    else:
        return 0.0 if low < _SLACK else low, 1.0 if high > 1 - _SLACK else high
    return math.nan, math.nan


def _pads(table: Table, site: Site) -> tuple[int, ...]:
    raw, count = table.raw("pads"), site.pads
    if raw is None:
        return tuple(range(count))
    if site.backward and count > 2:
        table.warn("pads", COUNTED_BACKWARD)
    numbers = [str(each).strip() for each in (raw if isinstance(raw, list) else [raw])]
    if numbers and set(numbers) <= {str(each + 1) for each in range(count)}:
        return tuple(sorted({int(each) - 1 for each in numbers}))
    if count:
        table.refuse("pads", f"{shown(raw)} is refused. Give a list of pads, counted from 1 to {count}.")
    return ()
