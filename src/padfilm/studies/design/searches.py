"""scipy's root finder and optimisers, for functions that are costly and have no value in places."""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import optimize

from padfilm.arrays import Array

_STEP = 0.2
_LONGEST = math.log(10)
_CLOSE = 2e-4  # in the setting, and in the miss
_MOST_TRIES = 60
_MARGIN = 2e-4  # by which limits are overfulfilled, as the optimiser nears them from both sides
_INSIDE = 0.03  # by which a step aims past a limit, so as to cross it
_EDGE = 0.01  # in the setting: how near to a point without a solution is near enough, as those are slow
_BUDGETS = (30, 48, 120, 200)  # by the number of inputs


class _Stop(Exception):
    """Leaves one of scipy's loops."""


class Root:
    """Seeks where `miss` is zero between two settings. It returns None where there is no solution."""

    def __init__(self, miss: Callable[[float], float | None], low: float, high: float) -> None:
        self._miss, self._low, self._high = miss, low, high
        self.tried: dict[float, float | None] = {}
        self._dips: set[float] = set()  # least misses that have been looked into

    def search(self, start: float, scan: Sequence[float]) -> float | None:
        """The best setting, whether or not it is a root. `scan` is tried where the slope leads nowhere."""
        unscanned = [start, *sorted(scan, key=lambda u: abs(u - start))]
        while not self._met() and len(self.tried) < _MOST_TRIES:
            with contextlib.suppress(_Stop):
                if bracket := self._bracket():
                    optimize.brentq(self._strictly, *bracket, xtol=_CLOSE / 20)
                    break
                if not self._descend():
                    if not unscanned:
                        break
                    self._at(unscanned.pop(0))
        return self._best()

    @property
    def jumps(self) -> bool:
        """Whether the miss changes its sign between two settings that are as good as one."""
        return (bracket := self._bracket()) is not None and bracket[1] - bracket[0] < _CLOSE

    def onto(self, sign: float) -> float | None:
        """After a search: a setting just beside the root at which the miss has this sign, if one is found."""
        best, solved = self._best(), self._solved
        if best is None or sign * solved[best] >= 0:
            return best
        if self.jumps:
            return next(u for u in self._bracket() or () if sign * solved[u] > 0)
        other = min(solved.keys() - {best}, key=lambda u: abs(u - best), default=best)
        if not (slope := (solved[other] - solved[best]) / ((other - best) or 1.0)):
            return None
        past = math.copysign(min(_CLOSE, _CLOSE / abs(slope)), sign * slope)
        for share in (0.25, 1.0, 3.0):
            u = min(max(best - solved[best] / slope + share * past, self._low), self._high)
            if (miss := self._at(u)) is not None and sign * miss >= 0:
                return u
        return None

    def _at(self, u: float) -> float | None:
        if u not in self.tried:
            self.tried[u] = self._miss(u)
        return self.tried[u]

    def _strictly(self, u: float) -> float:
        if (miss := self._at(u)) is None or self._met():
            raise _Stop
        return miss

    @property
    def _solved(self) -> dict[float, float]:
        return {u: miss for u, miss in sorted(self.tried.items()) if miss is not None}

    def _best(self) -> float | None:
        solved = self._solved
        return min(solved, key=lambda u: abs(solved[u]), default=None)

    def _met(self) -> bool:
        """Both the result and, by the nearest secant, the input are close."""
        solved, best = self._solved, self._best()
        if best is None or abs(solved[best]) > _CLOSE:
            return False
        other = min(solved.keys() - {best}, key=lambda u: abs(u - best), default=None)
        if other is None:
            return abs(solved[best]) < 1e-9
        return abs(solved[best] * (other - best)) <= _CLOSE * abs(solved[other] - solved[best])

    def _bracket(self) -> tuple[float, float] | None:
        pairs = itertools.pairwise(sorted(self.tried.items()))
        return next(((a, b) for (a, f), (b, g) in pairs if f is not None and g is not None and f * g < 0), None)

    def _descend(self) -> bool:
        """Try beside the best point, if there is hope there."""
        solved, best = self._solved, self._best()
        if best is None:
            return False
        order = sorted(self.tried)
        place = order.index(best)
        sides = {-1: order[place - 1] if place else None, 1: order[place + 1] if order[place + 1 :] else None}
        known = [u for u in sides.values() if u in solved and u is not None]
        if len(known) == 2:
            return best not in self._dips and self._look_into(best, *known)
        for side, beyond in sorted(sides.items(), reverse=True):
            if beyond in solved:
                continue
            step = _STEP
            if known:
                slope = (solved[best] - solved[known[0]]) / abs(best - known[0])
                step = min(-1.02 * solved[best] / slope if slope else math.inf, _LONGEST, 12 * (order[-1] - order[0]))
            u = min(max(best + side * step, self._low), self._high)
            if beyond is not None:
                gap = abs(beyond - best)
                # Close in on the edge of what can be solved: finely only if the root seems to lie before it.
                if gap < (0.001 if step < gap else 0.02):
                    continue
                u = best + side * min(step, gap / 2)
            if u not in self.tried:
                self._at(u)
                return True
        return False

    def _look_into(self, best: float, low: float, high: float) -> bool:
        """A dip between two points may reach zero."""

        def size(u: float) -> float:
            miss = self._strictly(u)
            if self._bracket():
                raise _Stop
            return abs(miss)

        self._dips.add(best)
        if min(abs(self._solved[u] - self._solved[best]) for u in (low, high)) > 1e-6:
            optimize.minimize_scalar(size, bounds=(low, high), options={"xatol": 0.01})
            self._dips.update(u for u in self.tried if low < u < high)
        return True


def farthest(
    room: Callable[[float], float | None], back: float, start: float, end: float, scan: Sequence[float]
) -> bool:
    """Seeks the setting nearest to `end` at which `room` is not negative, and says whether it settled.

    The caller keeps the best point.
    """
    tried: dict[float, float | None] = {}
    sign = math.copysign(1, end - back)

    def at(u: float) -> float | None:
        if u not in tried:
            tried[u] = room(u)
        return tried[u]

    def lack(u: float) -> float | None:
        return None if (found := at(u)) is None else 0.0 if found >= 0 else found - _INSIDE

    Root(lack, *sorted((back, end))).search(start, scan)
    while len(tried) < _MOST_TRIES:
        safe = sorted((sign * u, found) for u, found in tried.items() if found is not None and found >= 0)
        if not safe or (inside := sign * safe[-1][0]) == end:
            return True
        outside = min((u for u in tried if sign * (u - inside) > 0), key=lambda u: sign * u, default=None)
        if outside is None:
            step = _STEP
            if len(safe) > 1:
                (before, more), (last, less) = safe[-2:]
                reach = (less + _INSIDE) * (last - before) / (more - less) if more > less else math.inf
                step = min(reach, _LONGEST / 2)
            at(end if step >= abs(end - inside) else inside + sign * step)
        elif tried[outside] is not None:
            root = Root(at, *sorted((inside, outside)))
            root.tried = {u: tried[u] for u in (inside, outside)}
            root.search(inside, ())
            root.onto(1)
            return True
        elif abs(outside - inside) > _EDGE:
            at((inside + outside) / 2)
        else:
            return True
    return False


def least(costs: Callable[[Array], Array | None], start: Array, limited: bool) -> bool:
    """Drives `costs` through the unit cube, and says whether it settled. The caller keeps the best point.

    `costs` returns the objective and then each limit's room, all of order one; or None where there is no solution.
    """
    tried: dict[tuple[float, ...], Array | None] = {}
    budget = _BUDGETS[len(start) - 1]

    def at(x: Array) -> Array | None:
        if (key := tuple(np.clip(x, 0, 1).round(9))) not in tried:
            if len(tried) >= budget:
                raise _Stop
            tried[key] = costs(np.array(key))
        return tried[key]

    def solved() -> dict[tuple[float, ...], Array]:
        return {x: found for x, found in tried.items() if found is not None}

    def best() -> Array:
        return np.array(min(solved().items(), key=lambda each: (-each[1][1:].min(initial=0), each[1][0]))[0])

    def everywhere(x: Array) -> Array:
        """A point without a solution counts as worse than the nearest with one, and the more so the farther it is."""
        if (found := at(x)) is not None:
            return found
        near, found = min(solved().items(), key=lambda each: float(np.linalg.norm(x - each[0])))
        objectives, distance = [each[0] for each in solved().values()], np.linalg.norm(x - near)
        return np.append(found[0] + 2 * max(np.ptp(objectives), 0.01) * distance, found[1:] - distance)

    if not any(at(x) is not None for x in itertools.islice(_spread(start), budget // 2)):
        return False
    limits = [optimize.NonlinearConstraint(lambda x: everywhere(x)[1:], _MARGIN, np.inf)] if limited else []
    try:
        for radius in (0.25, 0.05, 0.01):
            holes, first = len(tried) - len(solved()), best()
            optimize.minimize(
                lambda x: everywhere(x)[0],
                first,
                method="COBYQA",
                bounds=[(0, 1)] * len(start),
                constraints=limits,
                options={"initial_tr_radius": radius, "final_tr_radius": 1e-3, "feasibility_tol": _MARGIN / 2},
            )
            # Stand-in values spoil the optimiser's model, so it starts again from the best point, in a narrower region.
            if holes == len(tried) - len(solved()):
                break
    except _Stop:
        return bool(np.abs(np.array(list(tried)[-3:]) - best()).max() < 0.01)
    return True


def _spread(start: Array) -> Iterator[Array]:
    yield from (start, np.full(len(start), 0.5))
    from scipy.stats import qmc  # it is slow to import, and seldom needed

    yield from qmc.Halton(len(start), scramble=False).random(100)[1:]
