"""The way from a ring on one mesh to its result."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from padfilm.bearing.coupling import Progress
from padfilm.bearing.effects.swirl import centrifugal_change
from padfilm.bearing.faults import Fault
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.guesses import corrected, first_state, leave_correction, transferred
from padfilm.bearing.problem import RingProblem
from padfilm.bearing.results.pad_figures import ring_result
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.case.records import Resolution


@dataclass(frozen=True)
class Solving:
    """How a kind's ring is to be meshed and solved: steadily, or at one moment of a transient."""

    resolution: Resolution
    solve: Callable[[Ring, Result | None], Result]
    domain: Domain | None = None  # if it is already meshed

    @classmethod
    def steadily(cls, resolution: Resolution, progress: Progress) -> "Solving":
        return cls(resolution, partial(_steadily, resolution, progress))


def _steadily(resolution: Resolution, progress: Progress, ring: Ring, start: Result | None) -> Result:
    """`start` is the result on another mesh, if there is one."""
    problem, pad = RingProblem(ring, resolution.pinned_inlet), ring.pad
    if start is None:
        now = problem.solve(problem.with_eddies(first_state(ring)), progress)
        flung = centrifugal_change(ring, now, partial(problem.try_effect, progress))
    else:
        guess = problem.with_eddies(transferred(ring, start))
        now, flung = problem.solve(corrected(guess, problem.parts), progress), start.flung
        if len(pad.domain.plan.shape) == 2:  # a plane mesh is too quick to gain
            leave_correction(guess, now.state, problem.parts)
    result = ring_result(ring, now, problem.bending, flung)
    if resolution.enriched and pad.bearing.meshed is not None:
        with suppress(Fault):  # the estimate tells that it is missing
            result = replace(result, richer=ring_result(ring, *problem.with_richer_pad(progress, now), flung))
    return result
