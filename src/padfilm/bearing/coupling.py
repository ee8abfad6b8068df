"""The one coupling loop: flow, heat and their effects on each other, iterated until they agree."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from padfilm.bearing.faults import THINNEST_FILM, Disagreeing, DisagreeingWhenThin
from padfilm.bearing.state import Coupled, Effect, Flowing, State
from padfilm.case.units.systems import amount
from padfilm.heat.balance import UNRESOLVED
from padfilm.heat.temperature import HeatSolver
from padfilm.solver.fixed_point import Anderson, pack, unpack

Progress = Callable[[str], None]

TOLERANCE = 1e-6  # on each part, in its own scale
_ITERATIONS = 150
_THIN = 5 * THINNEST_FILM  # a film that has thinned to this may be why the iteration fails
_FAR, _STRAYING = 0.03, 20  # an iteration has strayed if so large a change has not halved in so many steps
_WILD = 20.0  # a change so large comes of asperities that an iterate has dropped on at full speed
_PATIENCE = 6  # iterations for which a pad may lack an equilibrium while its oil warms up


def new_accelerator(memory: int = 30) -> Anderson:
    return Anderson(reach=0.8, memory=memory)


def couple(
    heat: HeatSolver,
    state: State,
    flows: Callable[[State], Flowing],
    effects: Sequence[Effect],
    progress: Progress,
    tolerance: float = TOLERANCE,
    effort: float = 1.0,
    patient: bool = True,
    accelerator: Anderson | None = None,
) -> Coupled:
    """Iterate from a first guess, for a share `effort` of the usual time. `flows` and effects must change nothing.

    A caller that has another way to try need not be `patient` with an iteration that strays.
    """
    iterations = math.ceil(effort * _ITERATIONS)
    accelerator, parts, faults = accelerator or new_accelerator(), [each.part for each in effects], 0
    best, gained = math.inf, 0
    for iteration in range(1, iterations + 1):
        flowing, before = flows(state), pack(state, parts)
        state, fault = replace(state, seating=flowing.seating), flowing.seating.fault if flowing.seating else None
        for rough in (True, False):
            now = Coupled(state, flowing.flows, heat.solve_all(flowing.films, rough))
            found: dict[str, Any] = {each.part.name: each.step(now) for each in effects}
            residual = pack(replace(state, **found), parts) - before
            change = np.abs(residual).max(initial=0.0)
            if change <= tolerance:
                change = max(change, _unsettled_heat(now, effects, found))
            if change > tolerance:
                break
        progress(f"{heat.unknowns:,} unknowns, iteration {iteration}, change {change:.0e}")
        faults += fault is not None
        if fault is not None and (faults > _PATIENCE or change <= tolerance):
            raise fault
        if change <= tolerance:
            return now
        best, gained = (change, iteration) if change < best / 2 else (best, gained)
        grinding = change > _WILD and flowing.flows[0].touch is not None
        if not patient and (grinding or (best > _FAR and iteration - gained >= _STRAYING)):
            break
        state = unpack(accelerator.step(before, residual), state, parts)
    thin = min(flow.gap.min() for flow in flowing.flows) < _THIN and flowing.flows[0].touch is None
    raise (DisagreeingWhenThin if thin else Disagreeing)(iterations=iteration, thin=amount(_THIN, "film"))


def _unsettled_heat(now: Coupled, effects: Sequence[Effect], found: Mapping[str, Any]) -> float:
    """The share of the heat by which the last step's change of the oil's temperatures would move the balance."""
    return sum(
        each.heat_share(now) * change
        for each in effects
        if each.heat_share is not None
        and (change := float(np.abs(found[each.part.name] - getattr(now.state, each.part.name)).max())) > UNRESOLVED
    )
