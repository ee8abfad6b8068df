"""The generalised Reynolds equation, ∇·(drag·h·U + h³·(flung − mobility·∇p)) = feed, on a line or a surface.

Between rough faces, `faces.py` tells what takes the place of h and h³. In time, `squeeze.py` adds the oil's storage.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Roughness
from padfilm.errors import SolveError
from padfilm.flow import streaks
from padfilm.flow.asperities import contact_pressure
from padfilm.flow.columns import Columns
from padfilm.flow.conserving import Conserving
from padfilm.flow.equations import Conductance, Equations, Solution
from padfilm.flow.faces import Faces, RoughFaces
from padfilm.flow.network import FedRecess, Network
from padfilm.flow.squeeze import Squeeze
from padfilm.flow.stencil import Carriage, Stencil
from padfilm.mesh.cells import Cells, dot
from padfilm.mesh.forms import VALUE, Form, along, bilinear, linear, partial
from padfilm.mesh.layered import Plan
from padfilm.solver.banded import Inverse

# A front moves past a node once or twice as it finds its place. A node that changes sides this often never will stop.
MOST_SWAPS = 6


@dataclass(frozen=True)
class Pressure:
    """A solution of the equation, with what it was solved for."""

    gap: Array  # between the faces' mean planes
    columns: Columns
    values: Array  # the oil's
    deficit: Array  # the oil that a ruptured node's streamline lacks, and in time its void; zero in a whole film
    starved: Array  # whether each fed recess gets too little oil to fill it
    offered: Array | None  # to each inlet, in a drained housing
    solution: Solution  # with each fed recess's pressure and flow
    respond: Inverse  # the pressure that a small source of oil at each node adds
    contact: Array  # the asperities' pressure
    contact_slope: Array  # how that changes as the gap widens
    squeeze: Squeeze | None = None  # in a step of time

    @property
    def total(self) -> Array:
        """What presses on the faces."""
        return np.asarray(self.values + self.contact)

    @property
    def ruptured(self) -> Array:
        return self.deficit > 0


class Reynolds:
    """The equation on one plan, under a runner that slides at `speed` (axis, node)."""

    def __init__(
        self,
        plan: Plan,
        speed: Array,
        recesses: Sequence[FedRecess] = (),
        evacuated: bool = False,
        roughness: Roughness | None = None,
    ) -> None:
        self.roughness, self.faces = roughness, Faces() if roughness is None else RoughFaces(roughness)
        self.plan, self.speed, self.size = plan, speed, plan.flat.shape[1]
        self.network = network = Network(plan, recesses, evacuated)
        self.cells = cells = Cells(plan.flat, plan.block)
        self.wet, self._unknowns = network.wet.ravel(), network.place[cells.nodes]
        self.areas = cells.scatter(linear(cells, VALUE), self.size)
        self.film_areas = cells.scatter(self.wet * linear(cells, VALUE), self.size)  # without the deep recesses

        self.sliding_speed = np.sqrt(dot(speed, speed))
        steps = np.sqrt((np.diff(plan.points, axis=1) ** 2).sum(axis=0))
        self.line_widths = np.ravel(self.areas.reshape(plan.shape).sum(axis=0) / steps.sum(axis=0))
        self._velocity = cells.at(speed)
        self._sliding = along(cells, self._velocity)
        grad = [partial(cells, axis) for axis in range(len(plan.shape))]
        self.laplacian = reduce(add, (bilinear(cells, each, each) for each in grad))
        self.spread = np.array([self._shares(index) for index in range(len(recesses))]).reshape(-1, network.size)
        self._stencil = Stencil(network, self._unknowns)
        self.conserving = Conserving(plan, network, speed)

    def solve(
        self,
        gap: Array,
        columns: Columns,
        last: Pressure | None = None,
        offered: Array | None = None,
        squeeze: Squeeze | None = None,
    ) -> Pressure:
        """The pressure, ambient on the boundary and nowhere below that. `last` tells where to expect rupture.

        Where it would be below, the film ruptures and its oil runs on in streaks until it fills the gap again
        (Jakobsson, Floberg and Olsson). Each node's unknown is its pressure or its lack of oil.
        In a drained housing each inlet takes what it can of the flow that it is `offered`.
        """
        network, conductance = self.network, self.conductance(self.conducting(gap, columns) * self.laplacian)
        dragged = self.wet * self._driven(gap, columns.drag, columns.flung)
        stored = 0.0 if squeeze is None else squeeze.rate * self.areas * (self.faces.mean(gap) - squeeze.before)
        inflow = network.gather(self.cells.scatter(dragged, self.size) - stored)
        carriage = Carriage.steady(network) if squeeze is None else squeeze.carriage
        given = 0.0 if offered is None else offered @ self.inlet_shares
        # Pressures count as flows through the diagonal, so that one threshold serves both unknowns.
        stiffness = self._stencil.diagonal(conductance.entries)
        noise = 1e-11 * max(np.abs(dragged).max(), np.max(np.abs(stored)))

        ruptured = network.solved & (False if last is None else last.ruptured[network.nodes])
        starved = np.zeros(len(network.recesses), dtype=bool) if last is None else last.starved
        swaps, recess_swaps = np.zeros(network.size, dtype=int), np.zeros(len(starved), dtype=int)
        anchored = self.anchored if squeeze is None else lambda ruptured, _: ruptured  # in time its oil is known
        ruptured = anchored(ruptured, -gap[network.nodes])
        still = squeeze is None and not self.sliding_speed.any()  # nothing then draws a film apart
        while True:
            equations = Equations(network, conductance, self.spread, ruptured, starved, carriage)
            found = equations.solve(inflow, given)
            if not np.isfinite(found.unknown).all():
                raise SolveError("The film's pressure cannot be found. Check the sizes of the gap and the viscosity.")
            # Where the front lies within a quadratic cell, a node may be wrong either way. It stays
            # ruptured, which keeps the pressure above ambient and the oil conserved, and ends the loop.
            wrong = np.where(
                ruptured, (found.unknown < -noise) & (swaps < MOST_SWAPS), found.unknown * stiffness < -noise
            )
            changed = anchored(ruptured ^ (wrong & network.solved), np.where(ruptured, -np.inf, found.pressure))
            wrong = changed != ruptured
            dry = (found.recess_unknowns < 0) & self._may_starve & ~(starved & (recess_swaps >= MOST_SWAPS))
            if still or not (wrong.any() or dry.any()):
                break
            ruptured, starved, swaps, recess_swaps = changed, starved ^ dry, swaps + wrong, recess_swaps + dry
        contact, contact_slope = self._contact(gap)
        return Pressure(
            gap,
            columns,
            values=(found.pressure * (~network.free | (found.pressure * stiffness > noise)))[network.place],
            deficit=np.where(found.deficit > noise, found.deficit, 0.0)[network.place],
            starved=starved,
            offered=offered,
            solution=found,
            respond=lambda source: equations.response(found, network.gather(source)).pressure[network.place],
            contact=contact,
            contact_slope=contact_slope,
            squeeze=squeeze,
        )

    def _contact(self, gap: Array) -> Array:
        """The asperities' pressure and its slope. A node on a deep recess's rim has them over a part of its area."""
        if self.roughness is None:
            return np.zeros((2, self.size))
        return np.asarray(np.array(contact_pressure(self.roughness, gap)) * self.film_areas / self.areas)

    def widening(self, pressure: Pressure) -> Inverse:
        """The pressure's derivative for a change that widens the gap, with the columns and the fronts frozen."""
        cells = self.cells
        flow = along(cells, self.wet * self.flow_by_gap(pressure))
        taken = pressure.squeeze.rate * self.areas * self.faces.mean_slope(pressure.gap) if pressure.squeeze else 0.0
        return lambda change: pressure.respond(
            cells.scatter(linear(cells, cells.at(change) * flow), self.size) - taken * change
        )

    def pace(self, columns: Columns) -> Array:
        """The flow of the streaks past each node, for a unit of their depth."""
        return np.asarray(np.resize(self.line_widths, self.size) * columns.drag * self.sliding_speed)

    def void(self, pressure: Pressure) -> Array:
        """The mean depth of the gap that holds no oil, as the equation has it."""
        network, deficit, squeeze = self.network, pressure.solution.deficit * self.network.free, pressure.squeeze
        if squeeze is None:
            return np.asarray(deficit[network.place] / self.pace(pressure.columns))
        return np.asarray((deficit * squeeze.depths)[network.place])

    def side_flow(self, pressure: Pressure) -> float:
        """What the pressure drives out at both sides."""
        form = self.wet * (self.conducting(pressure.gap, pressure.columns) * self.laplacian)
        return -float(self._lines(self.cells.scatter(form.times(pressure.values), self.size))[:, [0, -1]].sum())

    def flow_by_gap(self, pressure: Pressure) -> Array:
        """∂q/∂h at the cells' points, under the same pressure and in the same columns."""
        cells, columns, h = self.cells, pressure.columns, self.cells.at(pressure.gap)
        flung = 0.0 if columns.flung is None else cells.at(columns.flung)
        pushed = flung - self._at(columns.mobility) * cells.gradient(pressure.values)
        dragging, conducting = self.faces.flow_slopes(h)
        return np.asarray(dragging * cells.at(columns.drag) * self._velocity + conducting * pushed)

    def fill(self, pressure: Pressure) -> Array:
        """The share of the width that oil takes."""
        if not pressure.ruptured.any():
            return np.ones(self.size)
        if pressure.squeeze is not None:
            return np.asarray(
                np.clip(1 - self.void(pressure) / self.faces.mean(pressure.gap), streaks.LEAST, 1)[self._like.ravel()]
            )
        gap, drag, flung, lines = pressure.gap, pressure.columns.drag, pressure.columns.flung, self._lines
        dragged = self.passing(gap, drag, None)
        passing = dragged if flung is None else self.passing(gap, drag, flung)
        sources = lines(~self.network.free[self.network.place])
        lack = streaks.lacking(lines(pressure.deficit) / self.line_widths, passing, sources, self.plan.periodic)
        # Thin streaks are a small difference, which the ripple in the nodes' own flows would swamp.
        swept = self.faces.dragging(gap) * self.sliding_speed
        return streaks.fill(dragged - lack, lack, lines(drag), lines(swept), self._like)

    def feed(self, pressure: Pressure) -> Array:
        """The oil that enters through the floors of shallow recesses, per area: (recess, node)."""
        floors = np.array([0 * self.areas if each.floor is None else each.floor for each in self.network.recesses])
        floors = floors.reshape(-1, self.size)
        areas = floors @ self.areas
        return np.asarray((pressure.solution.recess_flows / np.where(areas > 0, areas, 1.0))[:, None] * floors)

    def _lines(self, nodal: Array) -> Array:
        return nodal.reshape(self.plan.shape[0], -1)

    @cached_property
    def _like(self) -> Array:
        network, plan = self.network, self.plan
        known = self._lines((network.free | network.outlets.any(axis=0))[network.place])
        if not plan.periodic:  # a leading edge gives the film its oil
            known[0] = known[1]
        return streaks.neighbours(known, plan.periodic)

    @cached_property
    def _may_starve(self) -> Array:
        metered = np.array([not each.feed.holds_pressure for each in self.network.recesses], dtype=bool)
        return np.asarray(metered & self.network.outlets.any(axis=1))

    @cached_property
    def inlet_shares(self) -> Array:
        """Each inlet's oil is spread evenly across it: (inlet, unknown)."""
        network = self.network
        if self.plan.periodic and len(network.inlets):
            return self.spread[[each.groove for each in network.recesses]]
        return np.asarray(
            network.inlets * np.resize(self.line_widths, self.size)[network.nodes] / self.line_widths.sum()
        )

    def _shares(self, index: int) -> Array:
        """Of each node in the floor of a shallow recess, or in the width by which oil is dragged out of a deep one."""
        network, cells, recess = self.network, self.cells, self.network.recesses[index]
        if recess.floor is not None:
            areas = network.gather(cells.scatter(linear(cells, cells.at(recess.floor) * VALUE), self.size))
            return np.asarray(areas / areas.sum())
        covered = cells.scatter(recess.cells.ravel() * linear(cells, VALUE), self.size)
        covered, areas = network.gather(covered)[network.place], network.gather(self.areas)[network.place]
        widths = self._lines(covered / areas).max(axis=0) * self.line_widths
        shares = np.resize(widths, self.size)[network.nodes] * network.outlets[index]
        return np.asarray(shares / widths.sum())

    def anchored(self, ruptured: Array, rank: Array) -> Array:
        """A line of nodes that closes on itself must be whole somewhere, or nothing says how much oil it holds."""
        loops = self.network.loops
        if not loops.size or not (empty := ruptured[loops].all(axis=0)).any():
            return ruptured
        ruptured = ruptured.copy()
        ruptured[loops[rank[loops].argmax(axis=0), np.arange(len(empty))][empty]] = False
        return ruptured

    def passing(self, gap: Array, drag: Array, flung: Array | None) -> Array:
        """The flow per width that a whole film would carry from each node to the next, as the equation has it."""
        gained = self._lines(self.cells.scatter(self._driven(gap, drag, flung), self.size))
        passing = -gained.cumsum(axis=0) / self.line_widths
        passing[-1] = passing[0 if self.plan.periodic else -2]
        return np.asarray(passing)

    def conducting(self, gap: Array, columns: Columns) -> Array:
        """mobility·h³ at the cells' points."""
        return np.asarray(self._at(columns.mobility) * self.faces.conducting(self.cells.at(gap)))

    def conductance(self, form: Form) -> Conductance:
        matrices, rims = (self.wet * form).matrices(), self._rim_cells
        return Conductance(
            self._stencil,
            self._stencil.entries(matrices),
            _product(matrices, self._unknowns),
            _product(matrices[..., rims], self._unknowns[:, rims]),
        )

    @cached_property
    def _rim_cells(self) -> Array:
        return np.flatnonzero(self.wet & np.asarray(self.network.members.any(axis=0))[self._unknowns].any(axis=0))

    def _driven(self, gap: Array, drag: Array, flung: Array | None) -> Array:
        """∫ (drag·h·U + h³·flung)·∇v on each cell: the flow that no pressure drives."""
        cells, h = self.cells, self.cells.at(gap)
        dragged = linear(cells, cells.at(drag) * self.faces.dragging(h) * self._sliding)
        if flung is None:
            return dragged
        return np.asarray(dragged + linear(cells, along(cells, self.faces.conducting(h) * cells.at(flung))))

    def _at(self, positive: Array) -> Array:
        """Interpolate through the logarithm, which cannot overshoot to below zero."""
        return np.asarray(np.exp(self.cells.at(np.log(positive))))


def _product(matrices: Array, unknowns: Array) -> Inverse:
    """That of the cells' matrices with a vector, without their sum."""

    def times(vector: Array) -> Array:
        found = np.zeros_like(vector)
        np.add.at(found, unknowns.ravel(), np.einsum("ijc,jc->ic", matrices, vector[unknowns]).ravel())
        return found

    return times
