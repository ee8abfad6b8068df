"""Where a plain start fails: solve an easier bearing, and follow it step by step to the real one."""

from collections.abc import Callable
from dataclasses import dataclass

from padfilm.bearing import faults
from padfilm.bearing.faults import THINNEST_FILM, Fault
from padfilm.bearing.state import Coupled, State
from padfilm.case.units.systems import amount
from padfilm.errors import SolveError

_LIGHTEST = 0.15  # of the load
_SHORTEST = 1 / 40  # of the way
_RUNNING_AWAY = 15.0  # K: growth that has warmed a bearing by this much is why it can grow no further


@dataclass(frozen=True)
class Easing:
    load: float = 1.0  # the share of it that is applied
    crown: float = 0.0  # added to the pad's own
    growth: float = 1.0  # the share of the solids' thermal strain that is applied


Attempt = Callable[[Easing, State, bool], Coupled]  # and whether it is patient, as no other would follow


def with_continuation(attempt: Attempt, first: State, crown: float, loaded: bool, may_seize: bool) -> Coupled:
    """`crown` is about the film's thickness: enough to carry any usual pivot. Heat `may_seize` a shaft in its bore."""
    try:
        return attempt(Easing(), first, not loaded)
    except SolveError as error:
        failure = error
    if isinstance(failure, faults.ForwardPivot):
        left, now, stop = _follow(attempt, first, lambda left: Easing(crown=left * crown))
        if now is not None:
            if stop is None:
                return now
            if not isinstance(stop, faults.Unsettled):
                raise faults.TooLittleCrown(crown=amount(left * crown, "film"))
            failure = stop
    if may_seize and isinstance(failure, faults.Contact | faults.Unsettled) and (now := _grown(attempt, first)):
        return now
    if not loaded:
        raise failure
    left, now, stop = _follow(attempt, first, lambda left: Easing(load=_LIGHTEST**left))
    if now is None or isinstance(stop, faults.Unsettled):
        raise stop or failure
    if stop is None:
        return now
    share, film = _LIGHTEST**left, min(flow.nominal_gap.min() for flow in now.flows)
    if film < 2 * THINNEST_FILM and now.flows[0].touch is None:
        raise faults.TouchesBeyond(share=share, film=amount(film, "film")).beyond(share)
    raise stop.amid(before=faults.reached(share, film)).beyond(share) if isinstance(stop, Fault) else stop


def _grown(attempt: Attempt, first: State) -> Coupled | None:
    """Let the solids grow step by step. The first iterations run too hot, and may close a gap that stays open."""
    peaks = []

    def noting(easing: Easing, state: State, patient: bool) -> Coupled:
        now = attempt(easing, state, patient)
        peaks.append(max(field.temperature.max() for field in now.fields))
        return now

    left, now, stop = _follow(noting, first, lambda left: Easing(growth=1 - left))
    if stop is not None and peaks and peaks[-1] - peaks[0] > _RUNNING_AWAY:
        raise faults.Seizes(share=1 - left, temperature=amount(peaks[-1], "temperature"))
    return now if stop is None else None


def _follow(
    attempt: Attempt, state: State, easing: Callable[[float], Easing]
) -> tuple[float, Coupled | None, SolveError | None]:
    """How much of the way is left, the last solution, and what stopped it there."""
    left, step = 1.0, 0.25
    try:
        now = attempt(easing(left), state, True)
    except SolveError as error:
        return left, None, error
    while left > 0:
        shorter = min(step, left) / 2
        try:
            now = attempt(easing(max(left - step, 0.0)), now.state, shorter < _SHORTEST)
            left = max(left - step, 0.0)
        except SolveError as error:
            if shorter < _SHORTEST:
                return left, now, error
            step = shorter
    return left, now, None
