"""A loaded journal as its case describes it, and what follows from that before it is solved."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from padfilm.bearing.effects.housing import Housing, usual_lag
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.case.parts.recesses import fed_as
from padfilm.case.records import Feed, Gap, Layer, Recess
from padfilm.errors import CaseError
from padfilm.flow.turbulence import LAMINAR
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.duty import Duty
from padfilm.kinds.journal.sleeve import Sleeve
from padfilm.mesh.spacing import SLIVER

_SLIGHT_PRESSURE = 1e3  # over the projected area: the load by which forces are measured where there is less
_SLOPING = 0.1  # of the clearance: a slope that moves the ends by more gathers the pressure there
_SLOPING_EDGE = 0.04  # of the length: about where it then peaks
# A soft lining stands up in a lip at each end, which is this share of its thickness wide; and bounds, in lengths.
_LINING_EDGE, _LINING_EDGES = 0.15, (1e-3, 1e-2)
_LONG_FILM = 2.45  # W·h·c/μUR²L of a long bearing whose shaft all but touches (Martin, 1916)

_HOTTEST_RISE = 200.0  # K: no oil survives more
_WIDEST = 3.0  # clearances: a film is at most two, and somewhat more before a tilting pad

_TRACE = 1e-6  # Pa: in place of a supply's pressure that has fallen to zero, which would part the lobes' films
_NO_FEED = (
    "recesses: none has a feed, so the line of the feed would wander over them as the shaft moves. "
    "For a transient, describe the real hole or groove, with its feed."
)
_TURNING = (
    "geometry.first_pad: it is missing, so the pads would turn with the load as its direction changes. "
    'Give the angle of the first pad, such as "270 deg" for one at the bottom.'
)


@dataclass(frozen=True)
class Description:
    bearing: PadBearing
    bore: Bore
    clearance: float  # as assembled
    preload: float
    duty: Duty
    supply_pressure: float
    groove_length: float
    frequencies: tuple[float, ...]
    shape: Gap  # what each lobe's or pad's own shape adds to the gap
    heights: tuple[float, ...]  # by which each stands out toward the shaft
    recesses: tuple[Recess, ...]  # placed in turns about the axis
    full: bool = False  # a sleeve without lobes, for which `bore` is one lobe of a whole turn
    unbonded: tuple[Layer, ...] = ()  # a lining that is not solved, and serves only a warning

    def run_as(self, other: Self) -> Self:
        if self.fed_at_widest_gap and self.recesses:
            raise CaseError(_NO_FEED)
        if not self.full and other.bore.first != self.bore.first:
            raise CaseError(_TURNING)
        return replace(
            self,
            bearing=self.bearing.run_as(other.bearing),
            duty=other.duty,
            supply_pressure=other.supply_pressure or _TRACE * bool(self.supply_pressure),
            frequencies=other.frequencies,
            recesses=fed_as(self.recesses, other.recesses),
        )

    @property
    def fed_at_widest_gap(self) -> bool:
        """As in the textbooks, for want of any feed: that one lobe's groove then follows the shaft."""
        return self.full and not any(each.feed for each in self.recesses)

    @property
    def feed_follows(self) -> bool:
        """Without a load, no place is the widest."""
        return self.fed_at_widest_gap and bool(self.duty.load)

    @property
    def round(self) -> bool:
        """Whether it is a plain bore, whose film only a load or a slope would give a pressure."""
        shaped = self.bearing.pivot or self.preload or self.shape.depth or any(self.heights)
        return not (shaped or self.supply_pressure or any(each.feed != Feed() for each in self.recesses))

    @property
    def outline(self) -> Bore:
        """That of each film. Lobes have films of their own only while nothing passes from one to the next."""
        if self.full and not self.fed_at_widest_gap:
            return Sleeve.between(self.bore, self.recesses)
        short = self.groove_length < self.bore.width * (1 - 20 * SLIVER)
        joined = short or self.supply_pressure or not self.bearing.averaged
        return Sleeve.of_lobes(self.bore) if joined and self.bearing.pivot is None else self.bore

    @property
    def drawn(self) -> Drawn:
        outline, clearance = self.outline, self.clearance
        crown = clearance * self.preload / (1 - self.preload)
        gap = replace(self.shape, heights=tuple(clearance + each for each in self.shape.heights), crown=crown)
        if not isinstance(outline, Sleeve):
            pieces = (piece for each in self.recesses for pad in each.pads for piece in outline.cut(each, pad))
            return Drawn(outline, gap, tuple(pieces))
        pieces = (piece for each in self.recesses for piece in outline.cut(each, 0))
        grooves = outline.grooves(self.groove_length, self.supply_pressure)
        return Drawn(outline, outline.gap(gap, self.heights), (*pieces, *grooves))

    @property
    def meshing(self) -> Meshing:
        degrees, bearing = np.nan_to_num(np.degrees(self.bore.arc)), self.bearing
        recessed = bool(self.recesses) or self.groove_length < self.bore.width
        singular = recessed or bearing.evacuated
        if bearing.averaged:
            # The coefficients feel where the film ruptures, which is known only to within a node.
            # Recesses add cells of their own, in proportion.
            return Meshing(
                {"along": 3 * int(4 + degrees / (20 if recessed else 6)), "width": 12 if self.edge else 9},
                singular=singular,
            )
        cells = {
            "along": 3 * int(3 + degrees / 40),
            "width": 9 if self.edge else 6,
            "film": 12 if self.reynolds > LAMINAR else 9,
        }
        return Meshing(with_solids(cells, 5 if bearing.bends else 4, *bearing.stacked), singular=singular)

    @property
    def usual_pressure(self) -> float:
        """μN(R/c)² is the mean one at a Sommerfeld number of 1, and a short bearing has (L/D)² of that."""
        bearing, bore = self.bearing, self.bore
        long = bearing.first_viscosity * bearing.speed / math.tau * (bore.arm / self.clearance) ** 2
        return long * min(1.0, bore.width / (2 * bore.arm)) ** 2

    @property
    def slow_film(self) -> float:
        """About the least film of a rough bearing, with its roughness, while that is far below the clearance."""
        bearing, bore = self.bearing, self.bore
        if bearing.roughness is None or not self.duty.load:
            return math.inf
        lift = _LONG_FILM * bearing.first_viscosity * bearing.speed * bore.arm**3 * bore.width / self.clearance
        return bearing.roughness.sigma + lift / self.duty.load

    @property
    def zone_angle(self) -> float:
        """From that film to where it has doubled, as the gap grows by cθ²/2."""
        return math.sqrt(2 * self.slow_film * (1 - self.preload) / self.clearance)

    @property
    def narrowing(self) -> float:
        """Of the gap at one end, by the slope."""
        return self.duty.slope * self.bore.width / 2

    @property
    def rolls(self) -> bool:
        return self.bearing.pivot is not None and self.bearing.pivot.across is not None

    @property
    def edge(self) -> float | None:
        """Where the film is thinnest at an end: the share of the length within which the pressure falls away there."""
        if self.bearing.lining:
            return float(np.clip(_LINING_EDGE * self.bearing.lining[0].thickness / self.bore.width, *_LINING_EDGES))
        if self.rolls or not self.narrowing > min(_SLOPING * self.clearance, self.slow_film):
            return None
        return min(_SLOPING_EDGE, self.slow_film / (2 * self.narrowing))

    @property
    def surely_laminar(self) -> bool:
        """In the widest gap that it may have, and at the least viscosity. A feed may drive oil at any speed."""
        bearing = self.bearing
        hottest = bearing.supply_temperature + _HOTTEST_RISE * bearing.thermal
        thinning = bearing.first_viscosity / float(bearing.oil.viscosity.at(np.array(hottest)))
        deepest = max((max(each.depth or (0.0,)) for each in self.drawn.recesses), default=0.0)
        widest = _WIDEST * (1 + (self.drawn.gap.depth + max(map(abs, self.heights)) + deepest) / self.clearance)
        pumped = any(each.feed is not None and not each.groove for each in self.drawn.recesses)
        return not (pumped or bearing.bends) and self.reynolds * thinning * widest < LAMINAR

    @property
    def reynolds(self) -> float:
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
    def shaft_grows(self) -> bool:
        return self.bearing.bends and bool(self.bearing.runner.layers)

    @property
    def housing(self) -> Housing | None:
        bearing, layers = self.bearing, self.bearing.pad.layers
        if bearing.pivot is None or bearing.deformation is None or not layers or layers[-1].elastic is None:
            return None
        radius, backing = self.bore.arm + bearing.depth, layers[-1]
        return Housing(radius, layers[-1].elastic.expansion, bearing.deformation.flat_at, usual_lag(radius, backing))

    @property
    def slight_load(self) -> float:
        return _SLIGHT_PRESSURE * 2 * self.bore.arm * self.bore.width
