"""A sleeve as one film that runs all the way around, with its grooves as deep recesses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain, typical
from padfilm.bearing.geometry.face import gap_range
from padfilm.bearing.geometry.lands import film_cells, rim_names
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.result import Result, first_greatest
from padfilm.case.records import Feed, Gap, Recess
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.figures import tractions
from padfilm.mesh.cells import node_areas, summit
from padfilm.mesh.layered import Plan
from padfilm.mesh.mesh import nodes_of
from padfilm.mesh.spacing import SLIVER

HAIRLINE = 1.5 * SLIVER  # of the way around: the least width of a groove, so that it has a cell of its own
_CLEAR = 0.05  # of the way around
GROOVE = "geometry.groove_length"


@dataclass(frozen=True)
class Sleeve(Bore):
    """One pad of a whole turn. Where it has lobes, it begins at the first one's leading edge."""

    lobes: Bore | None = None

    @classmethod
    def of_lobes(cls, lobes: Bore) -> "Sleeve":
        middle = lobes.first + lobes.sense * (math.pi - lobes.arc / 2)
        return cls(1, lobes.arm, lobes.width, math.tau, middle, 0.5, lobes.backward, lobes)

    @classmethod
    def between(cls, bore: Bore, recesses: Sequence[Recess]) -> "Sleeve":
        """Without lobes. It begins opposite the middle of `bore`, or as near that as keeps clear of recesses' edges."""
        edges = np.array([each for recess in recesses if np.ptp(recess.along) < 1 for each in recess.along])
        turns = np.array(sorted(range(-180, 180), key=abs)) / 360
        starts = (bore.first - math.pi) / math.tau + turns
        clear = np.abs((starts[:, None] - edges + 0.5) % 1 - 0.5).min(axis=1, initial=_CLEAR)
        return cls(1, bore.arm, bore.width, math.tau, bore.first + math.tau * turns[clear.argmax()], 0.5, bore.backward)

    @property
    def count(self) -> int:
        return 1 if self.lobes is None else self.lobes.pads

    @property
    def span(self) -> float:
        """The share of the way around that one lobe takes."""
        return 1.0 if self.lobes is None else min(self.lobes.arc / math.tau, 1 / self.count - HAIRLINE)

    def crown(self, plan: Plan) -> Array:
        """Each lobe's own, and straight from one's end to the next one's start."""
        if self.lobes is None:
            return np.zeros(plan.flat.shape[1])
        lobes, into = self.lobes, plan.shares[0] % (1 / self.count) / self.span
        start, end = 1 - np.cos((np.array([0, 1]) - lobes.least) * lobes.arc)
        across = np.interp(into, (1, 1 / (self.count * self.span)), (end, start))
        return np.asarray(np.where(into <= 1, 1 - np.cos((into - lobes.least) * lobes.arc), across))

    def gap(self, lobe: Gap, heights: Sequence[float]) -> Gap:
        """From that of one lobe, and how far each stands out."""
        if self.lobes is None:
            return lobe

        def around(positions: Sequence[float]) -> tuple[float, ...]:
            return (*np.add.outer(np.arange(self.count) / self.count, self.span * np.array(positions)).ravel(), 1.0)

        gaps = np.add.outer(-np.array(heights), lobe.heights).ravel()
        return Gap(around(lobe.positions), (*gaps, gaps[0]), lobe.crown, lobe.corners and around(lobe.corners))

    def grooves(self, length: float, pressure: float) -> list[Recess]:
        """The one before each lobe."""
        land = max(1 - length / self.width, 0.0) / 2
        across = (land, 1 - land) if land > 10 * SLIVER else (0.0, 1.0)
        starts = [(index - 1) % self.count / self.count for index in range(self.count if self.lobes else 0)]
        return [
            Recess(GROOVE, (start + self.span, start + 1 / self.count), across, feed=Feed(pressure), groove=True)
            for start in starts
        ]

    def cut(self, recess: Recess, pad: int) -> list[Recess]:
        """In one piece, which may run on past the start."""
        start = (recess.along[0] - (self.first - math.pi) / math.tau) % 1
        piece = replace(recess, along=(start, start + np.ptp(recess.along)), pads=(0,))
        return [piece.mirrored if self.backward else piece]

    def lobe_of(self, shares: Array) -> Array:
        """The lobe that each place lies on, or in the groove after."""
        return np.asarray(np.minimum((shares + 1e-12) * self.count, self.count - 1).astype(int))


def with_groove_walls(pad: Pad) -> Domain:
    """The faces of sleeve and shaft within the grooves take the conditions that the case gives for them."""
    domain, bearing = pad.domain, pad.bearing
    cells = [cells for each, cells in zip(pad.face.recesses, pad.face.cells, strict=True) if each.groove]
    solids = [(end, solid) for end, solid in enumerate((bearing.runner, bearing.pad)) if solid.layers and cells]
    facets = {f"{solid.name}.groove": (film_cells(domain, np.any(cells, axis=0), (2, end)),) for end, solid in solids}
    walls = {f"{solid.name}.groove": solid.wall("groove") for _, solid in solids}
    mesh = replace(domain.mesh, boundaries={**domain.mesh.boundaries, **facets})
    return replace(domain, mesh=mesh, walls={**domain.walls, **walls})


def by_lobe(sleeve: Sleeve, result: Result) -> Result:
    """With the figures of each lobe as those of a pad."""
    pad, flow, film = result.pad, result.flow, result.field.film
    assert pad is not None and flow is not None and film is not None
    if sleeve.lobes is None:
        return result
    plan, middles = pad.domain.plan, pad.domain.plan.middles[0]
    (traction,), face = tractions(sleeve, result), result.field.temperature[result.faces[0].nodes]
    grooves = [index for index, each in enumerate(pad.face.fed) if each.groove]
    lobes, greatest = [], []
    for index, groove in enumerate(grooves):
        rows = (sleeve.lobe_of(middles) == index) & (middles % (1 / sleeve.count) < sleeve.span)
        cells = np.broadcast_to(rows[:, None], pad.face.lands.shape)
        block = plan.part(cells)
        lands = cells & pad.face.lands
        least, most = gap_range(
            plan, pad.shape, flow.nominal_gap - pad.face.depth * lands.any(), lands if lands.any() else cells
        )
        own = {
            "load": float(np.linalg.norm(traction @ node_areas(plan.flat, [block]))),
            "min_film": least,
            "peak_pressure": summit([block], flow.pressure),
        }
        if result.thermal:
            inlet = typical(film.entering(rim_names(groove)[0]))
            own |= {"peak_temperature": float(face[nodes_of([block])].max()), "inlet_temperature": inlet}
        lobes.append(own)
        greatest.append(most)

    worst = first_greatest([-each["min_film"] for each in lobes])
    figures = {key: value for key, value in result.figures.items() if not key.startswith("pads[")}
    figures |= {key: lobes[worst][key] for key in ("inlet_temperature",) if key in figures} | {
        "max_film": greatest[worst]
    }
    figures |= {f"pads[{index}].{key}": value for index, each in enumerate(lobes) for key, value in each.items()}
    if sleeve.count == 1:
        return replace(result, figures=figures)
    return replace(result, figures=figures, worst_pad=worst, widest=tuple(greatest), lobes=sleeve.lobe_of(plan.axes[0]))
