"""The plots of one solution, in the case's units."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator
from matplotlib.tri import Triangulation

from padfilm.arrays import Array
from padfilm.bearing.results.limits import touches
from padfilm.bearing.results.result import Face, first_greatest
from padfilm.case.units.systems import Shown
from padfilm.flow.turbulence import LAMINAR, TURBULENT
from padfilm.output import fields
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.cuts import flow_line, hottest_line, section
from padfilm.output.plots.recesses import bands, mark_face, name_marks
from padfilm.output.view import Solved

ANGLE = "Angle from x toward y (deg)"
_EVEN = 1e-5  # of a field: less is the iteration's noise, as in a bearing at rest
_STREAKS = 0.98  # a film that is nowhere emptier has no map of its fill
# What is mapped over a pad: its name, its measure, its values and its colours.
Panel = tuple[str, str, Callable[[Any], Array], str]
_PRESSURE: Panel = ("Pressure", "pressure", lambda result: result.flow.pressure, "viridis")
_TOTAL: Panel = ("Total pressure", "pressure", lambda result: result.flow.total_pressure, "viridis")
_FILM: Panel = ("Film", "film", fields.shown_film, "cividis")
_FACE: Panel = (
    "Face temperature",
    "temperature",
    lambda result: result.field.temperature[result.faces[0].nodes],
    "inferno",
)
_FILL: Panel = ("Oil in the gap", "share", lambda result: result.flow.fill, "YlOrBr")


class Plots:
    """The plots from which a kind chooses. Where pads differ, those of one pad show the hottest, or `index`."""

    def __init__(self, solved: Solved, index: int | None = None) -> None:
        self.solved = solved
        self.case, self.display, self.view, self.words = solved.case, solved.display, solved.view, solved.words
        whole = solved.result
        self.index = index if index is not None else whole.hottest if whole.thermal else whole.worst
        own = whole.films[self.index]
        self.result = replace(
            whole, field=own.field, faces=own.faces, flow=own.flow, reynolds=own.reynolds, bent=own.bent, pad=own.pad
        )
        self.mesh = self.result.domain.mesh if self.result.domain else self.result.field.problem.mesh
        self.meanings, self.frames = solved.meanings, solved.frames
        self.temperature = self.display["temperature"](self.result.field.temperature)
        self.line = flow_line(whole)
        self.hot_line = hottest_line(self.result, self.line)
        streaks = any(each.flow is not None and each.flow.fill.min() < _STREAKS for each in whole.films)
        self.touching = touches(whole.figures)
        self.panels = _TOTAL if self.touching else _PRESSURE, _FILM, *([_FACE] if whole.thermal else [_FILL] * streaks)
        self.solid = len(self.mesh.points) == 3
        self.averaged = self.result.domain is not None and self.result.domain.averaged

    def most_loaded(self) -> "Plots":
        """The plots of the pad that bears the most."""
        return Plots(self.solved, first_greatest([each.figures["load"] for each in self.solved.result.films]))

    @property
    def panel_names(self) -> str:
        *first, last = (name.lower() for name, *_ in self.panels)
        return f"{', '.join(first)} and {last}".capitalize()

    @property
    def which(self) -> str:
        """The pad that is shown, in words."""
        assert self.result.pad is not None
        if self.result.pads:
            return f"pad {self.index + 1}"
        return f"the {self.result.faces[0].name}" if len(self.frames) == 1 else "each pad"

    @property
    def map_height(self) -> float:
        """In inches, of three maps of the pad side by side."""
        if not (self.solid and self.result.domain):
            return 3.9
        length, width = np.ptp(self.result.domain.plan.flat, axis=1)
        return float(1.9 + 2.6 * np.clip(width / length, 0.5, 1.1))

    def where(self, line: int) -> str:
        """A section's place, to end a title with."""
        if not (self.solid and self.result.domain and self.view.section):
            return ""
        place = self.view.section(self.result.domain.plan.points[:, 0, line], self.words)
        return (f" of pad {self.index + 1}" if self.result.pads else "") + f", {place}"

    def of_heat(self) -> dict[str, Plot]:
        hottest = f"{self.where(self.hot_line)}, through the hottest place" if self.solid else ""
        return {
            # A film with one temperature across the gap has nothing to show in a section.
            "field": Plot(
                f"Temperature on a section{hottest or ' of the bearing'}", self.field, 5.0, not self.averaged
            ),
            "surface": Plot(f"Temperature over a section{hottest or ' of the bearing'}", self.surface, 6.0, False),
            "faces": Plot(f"Temperature along the film{hottest}", self.faces, 3.0)
            if self.averaged
            else Plot(f"Face temperature and heat flux{hottest or ' along the bearing'}", self.faces, 4.6),
        }

    def of_flow(self) -> dict[str, Plot]:
        plots = {}
        if self.solid:
            plots["pad"] = Plot(
                f"{self.panel_names} over {self.which}", self.pad, self.map_height, not self.result.pads
            )
        plots |= self.of_heat() if self.result.thermal else {}
        shown = "Pressure and velocity" if self._one_viscosity else "Pressure, velocity and viscosity"
        plots["film"] = Plot(f"{shown} along the film{self.where(self.line)}", self.film, 5.4 - self._one_viscosity)
        if self.result.reynolds is not None and self.result.reynolds.max() > LAMINAR:
            place = f"over {self.which}" if self.solid else "along the film"
            limits = f"by convention, the transition runs from {LAMINAR:.0f} to {TURBULENT:.0f}"
            plots["reynolds"] = Plot(f"Reynolds number ρUh/μ {place}; {limits}", self.reynolds, 3.6)
        return plots

    def of_columns(self, where: str, places: Mapping[str, float]) -> dict[str, Plot]:
        return {"profiles": Plot(f"Temperature and velocity across the film, {where}", partial(self.profiles, places))}

    def field(self, figure: Figure) -> None:
        """The temperature on a section, with the film stretched."""
        axes, (triangles, values) = figure.subplots(), self._section
        corners = triangles.triangles
        # A cold layer at the inlet that is too thin to see must not take up most of the colours.
        x, y = (each[corners[:, 1:]] - each[corners[:, :1]] for each in (triangles.x, triangles.y))
        areas = np.abs(x[:, 0] * y[:, 1] - x[:, 1] * y[:, 0])
        low = np.quantile(values[corners].min(axis=1), 0.002, weights=areas, method="inverted_cdf")
        levels = round_levels(np.array([low, values.max()]))
        beyond = "min" if values.min() < levels[0] else "neither"
        filled = axes.tricontourf(triangles, values, levels, cmap="inferno", extend=beyond)
        figure.colorbar(filled, label=self.display["temperature"].label("Temperature"))
        for face, side in zip(self.result.faces, (1, -1), strict=False):
            on = face.nodes[self._on_section(face)]
            axes.plot(self._x[on], self._y[on], color="white", linewidth=0.8)
            if self.result.domain is not None and face.name in " ".join(self.mesh.regions):
                middle = self._x[on[[0, -1]]].mean()
                place = middle, self._y[on][np.abs(self._x[on] - middle).argmin()]
                box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0}
                axes.annotate(
                    face.name, place, (0, 12 * side), textcoords="offset points", ha="center", va="center", bbox=box
                )
        hottest = triangles.x[values.argmax()], triangles.y[values.argmax()]
        label = f"peak {values.max():.2f} {self.display['temperature'].name}"
        axes.plot(*hottest, "o", mfc="cyan", mec="black", label=label, clip_on=False)
        axes.legend(loc="lower right")
        axes.set_ylabel(self._across)
        self._label_along(axes)

    def surface(self, figure: Figure) -> None:
        """The same section as a surface, the view of Bai's Figures 5 to 8."""
        axes = figure.add_subplot(projection="3d")
        axes.plot_trisurf(*self._section, cmap="inferno", linewidth=0, antialiased=False)
        axes.set(xlabel=self._along, ylabel=self._across, zlabel=self.display["temperature"].label("Temperature"))
        axes.ticklabel_format(useOffset=False)
        axes.locator_params(nbins=5)
        axes.view_init(25, -150)
        axes.set_box_aspect((1.3, 1.3, 0.9), zoom=0.9)

    def faces(self, figure: Figure) -> None:
        """Temperature and heat flux along the faces."""
        rows, flux = (
            figure.subplots(1 if self.averaged else 2, sharex=True, squeeze=False)[:, 0],
            self.display["flux"],
        )
        typical = []
        for face, style in zip(self.result.faces[: 1 if self.averaged else 2], ("-", "--"), strict=False):
            chosen = self._on_section(face)
            chosen = chosen[np.argsort(self._x[face.nodes[chosen]], kind="stable")]
            x = self._x[face.nodes[chosen]]
            rows[0].plot(x, self.temperature[face.nodes[chosen]], style, label=face.name)
            if not self.averaged:
                rows[1].plot(x, flux(face.flux[chosen]), style)
                typical.append(np.interp(np.linspace(x[0], x[-1], 101)[1:-1], x, flux(face.flux[chosen])))
        rows[0].set_ylabel(self.display["temperature"].label("Temperature"))
        if typical:
            rows[0].legend()
            # The flux is unbounded where cold oil first meets a hot face; the rest must stay readable.
            low, high = min(np.min(typical), 0), max(np.max(typical), 0)
            margin = 0.15 * (high - low) or 1.0
            rows[1].set(ylabel=flux.label("Heat into the\nsolid"), ylim=(low - margin, high + margin))
            rows[1].axhline(0, color="grey", linewidth=0.8)
        self._finish(rows, self.hot_line)

    def film(self, figure: Figure) -> None:
        """Pressure, velocity and viscosity along the film."""
        domain, flow = self.result.domain, self.result.flow
        assert domain is not None and flow is not None
        plan = domain.plan
        line = np.arange(len(flow.gap)).reshape(plan.shape[0], -1)
        line = line[:, self.line]
        x = self._position(plan.flat[:, line])
        rows, gap = figure.subplots(3 - self._one_viscosity, sharex=True), self.display["film"](flow.gap[line])
        deep = self.result.pad.face.in_deep[line] if self.result.pad else np.zeros(len(line), dtype=bool)
        deep = deep & ~deep.all()
        gap = np.interp(plan.axes[0], plan.axes[0][~deep], gap[~deep])  # a deep recess has no depth to show
        rows[0].plot(x, self.display["pressure"](flow.pressure[line]), label="oil")
        if self.touching:
            rows[0].plot(x, self.display["pressure"](flow.contact[line]), "C3", label="asperities")
            rows[0].legend()
        rows[0].set_ylabel(self.display["pressure"].label("Pressure"))

        velocity = flow.profiles.velocity[:, line]
        heading = np.gradient(plan.flat[:, line], axis=1)
        forward = (velocity * (heading / np.linalg.norm(heading, axis=0))[..., None]).sum(axis=0)
        grid = np.broadcast_arrays(x[:, None], gap[:, None] * domain.levels.eta)
        maps = [
            ("Velocity with\nthe motion", self.display["speed"], forward, "viridis"),
            ("Viscosity", self.display["viscosity"], flow.columns.viscosity[line], "cividis"),
        ]
        for axes, (name, unit, values, colours) in zip(rows[1:], maps, strict=False):
            contours(axes, grid[0], grid[1], np.where(deep[:, None], np.nan, values), unit, name, colours)
            axes.plot(x, np.where(deep, np.nan, gap), color="black", linewidth=1)
            axes.set_ylabel(self.display["film"].label("Height"))
        if forward.min() < -1e-3 * forward.max():
            rows[1].contour(
                *grid, np.where(domain.levels.eta < 1, forward, np.nan), [0], colors="white", linewidths=0.8
            )
        self._finish(rows, self.line, grids=1)

    def profiles(self, places: Mapping[str, float], figure: Figure) -> None:
        """Temperature and velocity across the film, at named places along it."""
        domain, flow = self.result.domain, self.result.flow
        assert domain is not None and flow is not None
        x = domain.plan.flat[0]
        left, right = figure.subplots(1, 2, sharey=True)
        for name, place in places.items():
            column = np.abs(x - place).argmin()
            left.plot(domain.sample(self.temperature)[column], domain.levels.eta, label=name)
            right.plot(self.display["speed"](flow.profiles.velocity[0, column]), domain.levels.eta)
        upper, lower = (face.name for face in self.result.faces)
        left.set(
            xlabel=self.display["temperature"].label("Temperature"), ylabel=f"Share of the gap, from {lower} to {upper}"
        )
        right.set_xlabel(self.display["speed"].label("Velocity"))
        left.legend()
        for axes in (left, right):
            axes.grid(alpha=0.3)

    def pad(self, figure: Figure) -> None:
        """Pressure, film and face temperature over the pad."""
        self.maps(figure, *((name, measure, of(self.result), colours) for name, measure, of, colours in self.panels))

    def reynolds(self, figure: Figure) -> None:
        """The local Reynolds number, with the limits of the transition."""
        numbers, domain, limits = self.result.reynolds, self.result.domain, (LAMINAR, TURBULENT)
        assert numbers is not None and domain is not None
        if not self.solid:
            axes = figure.subplots()
            axes.plot(self.display["length"](domain.plan.flat[0]), numbers)
            axes.axhspan(*limits, color="grey", alpha=0.15, label="transition")
            axes.set_ylabel("Reynolds number")
            axes.legend()
            self._finish(np.array([axes]), self.line)
            return
        self.maps(figure, ("Reynolds number", "number", numbers, "viridis"))
        if inside := [each for each in limits if numbers.min() < each < numbers.max()]:
            x, y = self.display["length"](domain.plan.points)
            figure.axes[0].contour(x, y, numbers.reshape(x.shape), inside, colors="white").clabel()

    def maps(self, figure: Figure, *panels: tuple[str, str, Array, str]) -> None:
        """Fields over the pad, side by side: each a name, a measure, its values and a colour map."""
        assert self.result.domain is not None
        length, moving = self.display["length"], bool(self.result.pad and self.result.pad.bearing.speed)
        (x, y), arrow = length(self.result.domain.plan.points), "←" if self.result.domain.plan.mirrored else "→"
        for axes, (name, measure, values, colours) in zip(
            figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], panels, strict=True
        ):
            contours(axes, x, y, values.reshape(x.shape), self.display[measure], name, colours, "bottom")
            mark_face(axes, self.result.pad, np.array([x, y]))
            axes.set(
                xlabel=length.label("x") + f", motion {arrow}" * moving,
                aspect="equal" if 0.3 < np.ptp(x) / np.ptp(y) < 3 else "auto",
            )
        figure.axes[0].set_ylabel(length.label("y"))
        name_marks(figure)

    @property
    def _one_viscosity(self) -> bool:
        assert self.result.flow is not None
        viscosity = self.result.flow.columns.viscosity
        return bool(np.ptp(viscosity) <= _EVEN * viscosity.max())

    def _position(self, points: Array) -> Array:
        """Along a section, as its axis shows it."""
        if self.view.angle is not None:
            return np.asarray(np.degrees(self.view.angle(points, self.index)))
        return self.display["length"](self.view.distance(points))

    @cached_property
    def _x(self) -> Array:
        return self._position(self.result.field.points)

    @cached_property
    def _y(self) -> Array:
        return self.display["length"](fields.section_heights(self.result))

    @property
    def _along(self) -> str:
        return ANGLE if self.view.angle else self.display["length"].label(self.view.along)

    @property
    def _across(self) -> str:
        factor = fields.magnification(self.result)
        return self.display["length"].label("Height") + (f",\nfilm stretched {factor:,.0f} times" if factor > 1 else "")

    @cached_property
    def _section(self) -> tuple[Triangulation, Array]:
        """Triangles over the plane mesh, or through the hottest place of a solid one, and their temperatures."""
        cut = section(self.result, self.hot_line, self.view.across)
        return Triangulation(cut.at(self._x), cut.at(self._y), cut.triangles), cut.at(self.temperature)

    def _bands(self, line: int) -> list[Array]:
        """The stretches of a section that lie in a recess."""
        if (pad := self.result.pad) is None:
            return [self.display["length"](np.array(each)) for each in self.view.bands]
        plan = pad.domain.plan
        return bands(pad, self._position(plan.flat).reshape(plan.shape[0], -1)[:, line], line)

    def _on_section(self, face: Face) -> Array:
        across = self.mesh.grid[1] if self.solid and self.mesh.grid else 1
        return np.arange(self.hot_line, len(face.nodes), across)

    def _label_along(self, axes: Axes) -> None:
        pad = self.result.pad
        moves = pad is not None and bool(pad.bearing.speed)
        axes.set_xlabel(self._along + f", motion {'←' if pad and pad.domain.plan.mirrored else '→'}" * moves)
        if self.view.angle is not None:
            in_degrees(axes)

    def _finish(self, rows: Array, line: int, grids: int = 2) -> None:
        for axes in rows[:grids]:
            axes.grid(alpha=0.3)
            axes.ticklabel_format(useOffset=False)
            for band in self._bands(line):
                axes.axvspan(*band, color="grey", alpha=0.12, linewidth=0)
        self._label_along(rows[-1])


def in_degrees(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MultipleLocator(45 if np.ptp(axes.get_xlim()) > 150 else 10))
    axes.xaxis.set_major_formatter(lambda angle, _: f"{angle % 360:.0f}")


def round_levels(values: Array) -> Array:
    """Round contour levels, also for a field that is the same everywhere."""
    low, high = np.nanmin(values), np.nanmax(values)
    if high - low <= _EVEN * abs(high):
        low, high = low - 0.01 * abs(low), high + (0.01 * abs(high) or 1.0)
    return np.asarray(MaxNLocator(24).tick_values(low, high))


def contours(
    axes: Axes, x: Array, y: Array, values: Array, unit: Shown, name: str, colours: str, place: str = "right"
) -> None:
    filled = axes.contourf(x, y, unit(values), round_levels(unit(values)), cmap=colours)
    axes.figure.colorbar(filled, ax=axes, label=unit.label(name), location=place, shrink=0.9, ticks=MaxNLocator(5))
