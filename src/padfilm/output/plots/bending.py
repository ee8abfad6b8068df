"""Pictures of a bent pad."""

from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from padfilm.case.records import Deformation, Pivot
from padfilm.mesh.topology import rim_of
from padfilm.output.fields import round_factor
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.cuts import section
from padfilm.output.plots.solution import Plots, round_levels


def of_bending(plots: Plots, pivot: Pivot | None, held: Deformation) -> dict[str, Plot]:
    across = 0.5 if pivot is None or pivot.across is None else pivot.across
    domain = plots.result.domain
    line = int(np.abs(domain.plan.axes[1] - across).argmin()) if plots.solid and domain else 0
    return {
        "bending": Plot(
            f"The bent face of {plots.which}: its height above its best plane", partial(_face, plots), plots.map_height
        ),
        "section": Plot(
            f"Bending and stress on a section{plots.where(line) or ' of the pad'}",
            partial(_section, plots, line, pivot, held),
            3.9,
        ),
    }


def _face(plots: Plots, figure: Figure) -> None:
    bent, domain, film = plots.result.bent, plots.result.domain, plots.display["film"]
    assert bent is not None and domain is not None
    shares = {"from heat": -bent.thermal, "from pressure": -bent.pressed, "in all": -bent.thermal - bent.pressed}
    if plots.solid:
        plots.maps(figure, *((f"Height {name}", "film", values, "magma") for name, values in shares.items()))
        return
    axes, length = figure.subplots(), plots.display["length"]
    for (name, values), style in zip(shares.items(), ("--", ":", "-"), strict=True):
        axes.plot(length(domain.plan.flat[0]), film(values), style, label=name)
    axes.set(xlabel=length.label(plots.view.along), ylabel=film.label("Face height, toward the film"))
    axes.grid(alpha=0.3)
    axes.legend()


def _section(plots: Plots, line: int, pivot: Pivot | None, held: Deformation, figure: Figure) -> None:
    result, length, stress = plots.result, plots.display["length"], plots.display["pressure"]
    assert result.bent is not None and result.domain is not None
    domain, mesh, cut = result.domain, result.domain.mesh, section(result, line, plots.view.across)
    own = [block for name in domain.layers[result.faces[0].name] for block in mesh.regions[name]]
    within = cut.within(own)
    used, triangles = np.unique(within.nodes, return_inverse=True)
    shown = plots.view.distance(mesh.points), mesh.points[-1], result.bent.displacement[-1], result.bent.stress
    (x, y, moved, stresses), triangles = cut.at(np.array(shown))[:, used], triangles.reshape(-1, 3)
    factor = round_factor(0.35 * np.ptp(y) / max(np.ptp(moved), 1e-12))

    axes, values = figure.subplots(), stress(stresses)
    bent = Triangulation(length(x), length(y + factor * moved), triangles)
    figure.colorbar(axes.tricontourf(bent, values, round_levels(values)), label=stress.label("Von Mises stress"))
    rim = np.searchsorted(used, rim_of([within])).T
    outline = axes.plot(length(x[rim]), length(y[rim]), color="grey", linewidth=1)
    outline[0].set_label("unbent")
    if pivot is not None and held.patch is not None and result.pad is not None:
        ends = plots.view.distance(domain.plan.flat).reshape(domain.plan.shape[0], -1)[[0, -1], line]
        middle, depth = np.interp(pivot.along, (0, 1), ends), result.pad.bearing.depth
        radius = domain.frame.radius if domain.curved else None
        width = held.patch / (1 + depth / (radius or np.inf))  # a curved back is drawn as short as the face
        patch = length(middle + np.array([-0.5, 0.5]) * width)
        axes.plot(
            patch,
            np.full(2, length(y.min() + depth)),
            color="crimson",
            linewidth=5,
            solid_capstyle="butt",
            label="pivot",
        )
    axes.set(xlabel=length.label(plots.view.along))
    axes.set_ylabel(length.label("Height above the runner") + f",\nbending magnified {factor:,.0f} times")
    axes.use_sticky_edges = False
    figure.legend(loc="outside lower center", ncols=2)
