"""Finds the inputs at which a result meets a value, or is least or greatest."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.case.document import canonical, same_key
from padfilm.case.reading import Source, naming
from padfilm.errors import CaseError, SolveError
from padfilm.kinds.registry import Case
from padfilm.output.checks import DECREMENT, sides, within_limits
from padfilm.studies.design.dials import Dial, Vary, read_dials
from padfilm.studies.design.goals import CaseLimit, Goal
from padfilm.studies.design.searches import Root, farthest, least
from padfilm.studies.design.trail import Point, Settings, Trail
from padfilm.studies.design.trials import Folder, Trials
from padfilm.version import FORMAT, __version__

_MOST_KEYS = 4
_MET = 1e-3
_BINDS = 3e-3
_LIMITS = "limits"


def find(
    case: Case | Source,
    vary: Vary,
    *,
    until: str | None = None,
    least: str | None = None,
    most: str | None = None,
    keep: str | Sequence[str] = (),
    overrides: Mapping[str, Any] | None = None,
    out: Folder = None,
    progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Vary inputs `until` a result meets a value, or to make one `least` or `most`, and `keep` others within limits.

    `vary` is "KEY" or "KEY=LOW..HIGH", a list of those, or a dict from keys to (low, high).
    `least` and `most` may name a varied key. `keep="limits"` keeps all the case's limits, the usual ones included.
    `overrides` are those of `load`.
    Returns what `padfilm find --json` prints: {"inputs", "results", "solves", ...}. `load` takes those inputs.
    Raises SolveError if the target is out of reach. Under `out`, a later call goes on from the saved points.
    """
    asked = {flag: text for flag, text in (("--until", until), ("--least", least), ("--most", most)) if text}
    if len(asked) != 1:
        raise CaseError('Say what to find, with one of --until "RESULT = VALUE", --least RESULT and --most RESULT.')
    ((flag, text),) = asked.items()
    kept = [keep] if isinstance(keep, str) else keep
    limits = [Goal.read("--keep", each, "<>") for each in kept if canonical(each) != _LIMITS]
    trials = Trials(case, overrides, 1, out)
    with naming(trials.source):
        dials = read_dials(trials, vary)
    goal = _goal(flag, text, dials, bool(kept))
    if not 0 < len(dials) <= (1 if until else _MOST_KEYS):
        raise CaseError(f"--vary: {flag} takes {'one key' if until else f'one to {_MOST_KEYS} keys'}.")
    to_the_edge = [goal] == dials
    if not (until or to_the_edge) and (open_ended := [each.key for each in dials if not each.given]):
        raise CaseError(f'--vary {open_ended[0]}: {flag} needs its range. Write it as "{open_ended[0]}=LOW..HIGH".')

    search = _Search(trials, dials, flag, goal, limits, len(limits) < len(kept), progress or (lambda _: None))
    try:
        best = search.meet() if until else search.optimise(to_the_edge)
    except SolveError:
        search.write(out, None)
        raise
    results = best["results"]
    found: dict[str, Any] = {
        "format": FORMAT,
        "version": __version__,
        "goal": f"{flag[2:]} {goal.key if isinstance(goal, Dial) else goal}",
        "keep": [*map(str, limits), *[_LIMITS] * search.keeps_all],
        **({"ignored": results["ignored"]} if "ignored" in results else {}),
        **within_limits([results]),
    }
    document = found | best | {"solves": trials.store.added, "notes": search.notes, "warnings": []}
    document["warnings"] = [*results["warnings"], *search.write(out, document)]
    return document


def _goal(flag: str, text: str, dials: Sequence[Dial], limited: bool) -> Goal | Dial:
    """A result, or else the varied key that is to be least or greatest."""
    if flag == "--until":
        return Goal.read(flag, text, "=")
    # A given load is a result too, but only as an input can it be sought without a range.
    key = "operation.load" if canonical(text) == "load" and limited else text
    dial = next((each for each in dials if same_key(each.key, key)), None)
    if dial and not limited:
        raise CaseError(f"{flag} {dial.key}: nothing holds it back. Add --keep limits, or a limit of your own.")
    return dial or Goal.read(flag, text)


class _Search(Trail):
    def meet(self) -> Point:
        (dial,), goal = self.dials, self.goal
        assert isinstance(goal, Goal)
        root = Root(
            lambda u: None if (found := self.at(u)) is None else goal.miss(found, self.first), dial.low, dial.high
        )
        if (u := root.search(dial.start, dial.scan)) is None:
            raise self.unsolved()
        if abs(root.tried[u] or 0.0) > _MET:
            # Of the decrement it is the sign that counts, and that changes at a jump too.
            if not (goal.key == DECREMENT and goal.limit(self.first) == 0 and root.jumps):
                best = self.points[u,]
                reason = f"{goal} is out of reach. The nearest is {self.told(best, goal)}."
                raise self.failed(best, reason, *self._bar(u, root))
            self.notes.append(f"{goal.key} jumps across zero here.")
        best = self.points[self._on_the_safe_side(goal, root, u),]
        if broken := [each for each, room in self.rooms(best["results"]).items() if room < 0]:
            limit, told = broken[0].words(best["results"]), self.told(best, broken[0])
            raise self.failed(best, f"{goal} breaks the limit {limit}: it gives {told}.")
        return best

    def _on_the_safe_side(self, goal: Goal, root: Root, u: float) -> float:
        """Where the target is a limit too, the search's tolerance must not decide the verdict."""
        results = self.points[u,]["results"]
        for each in (*self.stated, *map(CaseLimit.of, sides([results]))):
            if goal.is_at(each, results) and (safe := root.onto(1 if each.sign == ">" else -1)) is not None:
                return safe
        return u

    def _bar(self, u: float, root: Root) -> Iterator[str]:
        """What keeps the search from coming nearer."""
        yield from self.edges((u,))
        if not self.dials[0].given:
            yield "Give --vary a range to search elsewhere."
        if root.jumps:
            yield "The result jumps across the target there, as it may where the mesh changes. Give cells under [mesh]."

    def optimise(self, to_the_edge: bool) -> Point:
        settled = self._to_the_edge() if to_the_edge else self._descend()
        if not self.solved:
            raise self.unsolved()
        ranks = {
            settings: (-min([0, *self.rooms(point["results"]).values()]), self._cost(settings))
            for settings, point in self.solved.items()
        }
        best = self.points[settings := min(ranks, key=ranks.__getitem__)]
        rooms = self.rooms(results := best["results"])
        if ranks[settings][0] > 0:
            kept, told = (
                " and ".join(each.words(results) for each in rooms),
                self.told(best, min(rooms, key=rooms.__getitem__)),
            )
            raise self.failed(best, f"No point tried keeps {kept}. The nearest is {told}.", *self.edges(settings))
        binding = [each for each in rooms if rooms[each] < _BINDS] + self._broken_beside(settings)
        self.notes += [
            *self.edges(settings),
            *dict.fromkeys(f"The limit {each.words(results)} binds." for each in binding),
        ]
        if not settled:
            self.notes.append(
                f"This is the best of {len(self.points)} points, but the search had not settled. Narrow the ranges."
            )
        return best

    def _broken_beside(self, settings: Settings) -> list[Goal]:
        """A limit may bind with room to spare, if its figure jumps."""
        near = (point for key, point in self.solved.items() if np.abs(np.subtract(key, settings)).max() < _MET)
        return [each for point in near for each, room in self.rooms(point["results"]).items() if room < 0]

    def _cost(self, settings: Settings) -> float:
        goal, sign = self.goal, -1 if self.flag == "--most" else 1
        if isinstance(goal, Dial):
            return sign * settings[self.dials.index(goal)]
        return sign * goal.size(self.points[settings]["results"], self.first)

    def _to_the_edge(self) -> bool:
        """Turns the one dial as far as the limits allow."""
        (dial,) = self.dials
        back, end = (dial.low, dial.high) if self.flag == "--most" else (dial.high, dial.low)
        return farthest(
            lambda u: None if (found := self.at(u)) is None else min(self.rooms(found).values()),
            back,
            dial.start,
            end,
            dial.scan,
        )

    def _descend(self) -> bool:
        low, high, start = (np.array([getattr(each, end) for each in self.dials]) for end in ("low", "high", "start"))
        count = 0

        def costs(x: Array) -> Array | None:
            nonlocal count
            if (results := self.at(*(settings := tuple((low + x * (high - low)).tolist())))) is None:
                return None
            # The optimiser takes a fixed number of limits, so any that only later points have share one place.
            rooms = list(self.rooms(results).values())
            count = count or len(rooms)
            return np.array([self._cost(settings), *rooms[: count - 1], *sorted(rooms[count - 1 :])[:1]])

        return least(costs, (start - low) / (high - low), bool(self.stated) or self.keeps_all)
