"""A journal bearing under a load: fixed lobes in a sleeve, or tilting pads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.effects.housing import Housing
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.mount import fixed, on_pivot
from padfilm.bearing.faults import THINNEST_FILM
from padfilm.bearing.geometry.face import gap_on
from padfilm.bearing.geometry.meshing import Scales, pad_domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.pad import Pad, PadBearing
from padfilm.bearing.results import advice
from padfilm.bearing.results.figures import inserted
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import solve_ring
from padfilm.bearing.state import at_rest
from padfilm.case.records import Gap, Resolution
from padfilm.flow.turbulence import LAMINAR
from padfilm.kinds import pads
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.shaft import Shaft, film_forces, grooves_force
from padfilm.mesh.cells import node_areas
from padfilm.mesh.frames import Frame
from padfilm.mesh.layered import Plan
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.solution import Plot, Plots

_FIRST_ATTITUDE = 0.8  # radians: about that of a plain bearing at half its clearance
_UNBALANCED = 1e-3  # of the load
_AXIAL_ONLY = ("stiffness", "damping", "centre_of_pressure")


@dataclass(frozen=True)
class LoadedJournal:
    bearing: PadBearing
    bore: Bore
    clearance: float  # as assembled
    preload: float
    direction: float  # of the load
    supply_pressure: float
    groove_length: float
    frequencies: tuple[float, ...]

    @property
    def meshing(self) -> Meshing:
        degrees, bearing = np.nan_to_num(np.degrees(self.bore.arc)), self.bearing
        if bearing.averaged:
            # The coefficients feel where the film ruptures, which is known only to within a node.
            return Meshing({"along": 3 * int(4 + degrees / 6), "width": 9})
        cells = {"along": 3 * int(3 + degrees / 40), "width": 6, "film": 12 if self._reynolds > LAMINAR else 9}
        return Meshing(with_solids(cells, 5 if bearing.bends else 4, bearing.pad, bearing.runner))

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        ring = self._ring(resolution)
        try:
            result = solve_ring(ring, resolution, start, progress)
        except faults.TooThin:
            if not self._carries_anything(ring):
                raise faults.NoWedgeUnderLoad from None
            raise
        figures = self._figures(ring, result)
        return replace(result, figures=figures, warnings=(*result.warnings, *self._warnings(result)))

    def view(self, result: Result) -> View:
        bore, held = self.bore, self.bearing.deformation
        middle = bore.middles[result.hottest]
        own = ["The shaft is aligned with the bore, and the oil in a groove has one temperature."]
        if held and held.pad:
            own.append("The housing is of the pads' backing, and as warm as the oil around them.")
        return View(
            "Arc from the middle of the pad",
            lambda point, length: (
                f"at {np.degrees(middle + point[0] / bore.arm) % 360:.1f}°, {length(point[1])} from the end"
            ),
            (*pads.assumptions(self.bearing, result), *own),
            pads.effects(self.bearing) | {"growth of the shaft": self._shaft_grows, "misalignment": False},
            frames=bore.frames,
        )

    def _carries_anything(self, ring: Ring) -> bool:
        """Whether cold oil bears a load so slight that only the shape of the bore could be at fault."""
        bearing, bore = self.bearing, self.bore
        # μN(R/c)²·LD is the load at a Sommerfeld number of 1, and a short bearing carries (L/D)² of it.
        usual = bearing.first_viscosity * bearing.speed / math.tau * (bore.arm / self.clearance) ** 2
        slight = 0.1 * usual * bore.width * min(2 * bore.arm, bore.width**2 / (2 * bore.arm))
        light = replace(ring, runner=replace(ring.runner, load=-slight * _unit(self.direction)), edge_pressure=0.0)
        seating = light.seating(
            Easing(), at_rest(bearing.oil, ring.pad.domain, bearing.supply_temperature, films=ring.films)
        )
        least = min(film.gap.min() for film in seating.pressures)
        return not isinstance(seating.fault, faults.TooThin) and least > THINNEST_FILM

    @property
    def _reynolds(self) -> float:
        bearing = self.bearing
        return (
            bearing.turbulent
            * (bearing.oil.density or 0.0)
            * bearing.speed
            * self.bore.arm
            * self.clearance
            / bearing.first_viscosity
        )

    @property
    def _shaft_grows(self) -> bool:
        return self.bearing.bends and bool(self.bearing.runner.layers)

    def _ring(self, resolution: Resolution) -> Ring:
        bearing, bore, clearance, pivot = self.bearing, self.bore, self.clearance, self.bearing.pivot
        layers, sleeve = bearing.pad.layers, pivot is None and bool(bearing.pad.layers)
        notch = bore.notch(sum(each.thickness for each in layers)) if sleeve else 0.0
        shape = Drawn(bore, Gap((0.0, 1.0), (clearance, clearance), clearance * self.preload / (1 - self.preload)))
        scales = Scales(
            clearance,
            bearing.graetz(bore, clearance),
            lining=layers[0].thickness if bearing.bends and pivot and len(layers) > 1 else None,
            reynolds=self._reynolds,
            outlet=0.01 if self.supply_pressure else 1.0,  # the film forms again just before a groove under pressure
            even=4 * bore.arc,
            notches=(notch,) if notch > 1e-6 * bore.length else (),
            lands=(self._land, 1 - self._land) if self.supply_pressure and 0.01 < self._land < 0.45 else (),
        )
        domain = replace(
            pad_domain(shape, bearing.pad, bearing.runner, resolution, scales, bearing.averaged),
            frame=Frame(radius=bore.arm),
            curved=True,
        )
        if sum(each.thickness for each in bearing.runner.layers) > bore.arm * (1 - 1e-9):  # its axis is no wall
            domain = replace(
                domain, walls={name: wall for name, wall in domain.walls.items() if name != "shaft.bottom"}
            )
        domain = bore.joined(domain, bearing.pad.name, notch) if sleeve else domain

        plan, sinking = domain.plan, 1 - bore.crown(domain.plan)
        mount = fixed(plan) if pivot is None else on_pivot(plan, bore, pivot, clearance / 2, sinking)
        # A fixed bore pushes the shaft aside, and tilting pads do not.
        attitude = self.direction + (0.0 if pivot else bore.sense * _FIRST_ATTITUDE)
        carried = -(bearing.load or 0.0) * _unit(self.direction) - self._groove_force
        return Ring(
            Pad(bearing, shape, domain, gap_on(plan, shape), mount, likely_film=clearance / 2),
            Shaft(bore.shaft_motions(plan), carried, clearance / 2 * _unit(attitude), self.frequencies),
            offsets=np.zeros((bore.pads, len(domain.gap))),
            edge_pressure=self._edges(plan),
            closed_grooves=pivot is None,
            meridian=bore.meridian(domain.mesh.points),
            housing=self._housing,
            sinking=sinking,
            contact_hint=faults.HEAT_CLOSES if bearing.bends else "",
        )

    @property
    def _housing(self) -> Housing | None:
        bearing, layers = self.bearing, self.bearing.pad.layers
        if bearing.pivot is None or bearing.deformation is None or not layers or layers[-1].elastic is None:
            return None
        radius = self.bore.arm + sum(each.thickness for each in layers)
        return Housing(radius, layers[-1].elastic.expansion, bearing.deformation.flat_at)

    def _edges(self, plan: Plan) -> Array:
        """The grooves hold the supply's pressure, which falls to ambient across the lands beside them."""
        (along, across), land = plan.shares, self._land
        return np.asarray(
            self.supply_pressure * np.isin(along, (0, 1)) * np.minimum(np.minimum(across, 1 - across) / land, 1)
        )

    @property
    def _land(self) -> float:
        """The share of the width beside each end of a groove."""
        return max((1 - self.groove_length / self.bore.width) / 2, 1e-9)

    @property
    def _groove_force(self) -> Array:
        """On the shaft. Two or more grooves cancel each other."""
        bore = self.bore
        area = 2 * bore.arm * math.sin(bore.arc / 2) * (self.groove_length + bore.width) / 2
        return np.asarray((bore.pads == 1) * self.supply_pressure * area * _unit(bore.first))

    def _oil_force(self, result: Result) -> Array:
        """On the shaft, integrated afresh: nothing here is the equilibrium's, so it checks that."""
        across = np.array([0.0, self._land, 1 - self._land, 1.0])
        line_load = self.bore.width * np.trapezoid(self.supply_pressure * np.array([0, 1, 1, 0]), across)
        return np.asarray(film_forces(self.bore, result).sum(axis=0) + grooves_force(self.bore, float(line_load)))

    def _figures(self, ring: Ring, result: Result) -> dict[str, float]:
        assert result.state is not None and result.state.seating is not None
        bore, (x, y), plan = self.bore, result.state.seating.seats[0].runner, ring.pad.domain.plan
        forces, load = film_forces(bore, result), float(np.linalg.norm(self._oil_force(result)))
        figures = {key: value for key, value in result.figures.items() if key not in _AXIAL_ONLY}
        figures |= {f"pads[{index}].load": float(np.linalg.norm(each)) for index, each in enumerate(forces)}
        figures |= {"load": load, "mean_pressure": load / (2 * bore.arm * bore.width)}
        place = {
            "eccentricity": math.hypot(x, y) / self.clearance,
            "attitude_angle": bore.sense * math.remainder(math.atan2(y, x) - self.direction, math.tau),
            "position.x": x,
            "position.y": y,
        }
        if self.bearing.bends:
            place["hot_clearance"] = self.clearance + plan.at(result.state.deflection.mean(axis=0), (bore.least, 0.5))
        return inserted(figures, "max_film", place)

    def _warnings(self, result: Result) -> Iterator[str]:
        bearing, held, domain = self.bearing, self.bearing.deformation, result.domain
        reynolds = np.array(result.figures["reynolds_number"])
        yield from advice.on_vortices(reynolds, self.clearance / self.bore.arm, bearing.turbulent)
        load = bearing.load or 0.0
        if (left := np.linalg.norm(self._oil_force(result) + load * _unit(self.direction)) / load) > _UNBALANCED:
            yield f"The oil's pressure misses the load by {left:.1%} of it. This is a fault of padfilm's."
        if bearing.bends and not self._shaft_grows:
            yield "shaft.face leaves no shaft to grow, so the hot clearance is too large. Give the shaft a material."
        if bearing.pivot and self.bore.pads == 1:
            yield "One tilting pad does not hold the shaft sideways, so only the film's figures mean anything."
        if held is None or bearing.bends or not (bearing.runner.layers and bearing.pad.layers) or domain is None:
            return
        warming = np.mean([each.field.temperature for each in result.films], axis=0) - held.flat_at

        def strain(name: str) -> float:
            """A free ring grows with the mean of its thermal strain."""
            mesh = domain.solid_mesh
            parts = [
                (node_areas(mesh.points, mesh.regions[key]), each.elastic)
                for key, each in domain.layers[name].items()
                if each.elastic
            ]
            stiffness = sum(volume.sum() * solid.youngs_modulus for volume, solid in parts)
            return float(
                sum(volume @ warming * solid.youngs_modulus * solid.expansion for volume, solid in parts) / stiffness
            )

        radius, housing = self.bore.arm, self._housing
        if housing is None:
            bore, how = radius * strain("sleeve"), " if the sleeve is free to grow"
        else:  # the pivots move out with a housing as warm as the oil, and the pads thicken
            oil = result.figures.get("bath_temperature", bearing.supply_temperature)
            bore, how = housing.growth(oil) - (housing.radius - radius) * strain("pad"), ""
        change = bore - radius * strain("shaft")
        if abs(change) > 0.1 * result.figures["min_film"]:
            key = "pad.pivot.width" if bearing.pivot else 'sleeve.support = "free"'
            yield (
                f"The clearance is taken as given, but heat would {'widen' if change > 0 else 'narrow'} it by about "
                f"{1e6 * abs(change):.2g} µm{how}. To compute that, give {key}; "
                "if the clearance is the hot one, write model.deformation = false."
            )

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.kinds.journal.plots import of_journal  # matplotlib is slow to import

        others = {
            name: plot for name, plot in pads.plots(self.bearing, shared).items() if name not in ("pad", "surface")
        }
        return of_journal(shared, self.bore, self.clearance, self.direction) | others


def _unit(angle: float) -> Array:
    return np.array([math.cos(angle), math.sin(angle)])
