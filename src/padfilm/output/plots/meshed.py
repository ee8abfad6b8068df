"""Pictures of a pad that has a mesh of its own: the whole of it, and cuts through it."""

from functools import partial

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.tri import Triangulation

from padfilm.arrays import Array
from padfilm.bearing.geometry.meshed import BACK, Attached, MeshedPad
from padfilm.mesh.cells import node_areas
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.slices import sliced
from padfilm.mesh.solid import skin
from padfilm.mesh.topology import Edges, pieces, rim_of
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.cuts import as_triangles
from padfilm.output.plots.solution import Plots, round_levels
from padfilm.output.text.plain import one_line

_MOST_SURFACES = 3  # that get cuts of their own
_EYES = {"From the face": (0.45, -0.62, -0.64), "From the back": (0.45, 0.62, 0.64)}  # toward the viewer
_EYES["Its named surfaces"] = _EYES["From the back"]
_ROUGH = 2e-3  # of the pad's depth: more than rounded coordinates leave a face uneven by
_STEP = 1e-6  # m, for a slope


def of_meshed(plots: Plots) -> dict[str, Plot]:
    domain = plots.result.domain
    if domain is None or (attached := domain.attached) is None:
        return {}
    pad, points = attached.pad, attached.pad.mesh.points
    hottest = points[:, plots.temperature[attached.nodes].argmax()]
    found = {
        "solid": Plot(f"Temperature of {plots.which}, on its own mesh", partial(_whole, plots, attached), 3.2),
        "cuts": Plot("Cuts through the pad at its hottest place", partial(_cuts, plots, attached, hottest), 4.8),
    }
    for number, (name, wall) in enumerate(list(pad.named.items())[:_MOST_SURFACES], 1):
        middle = _middle(points, pad.mesh.boundaries[wall])
        title = f'Cuts through the pad at the middle of its surface "{name}"'
        found[f"cuts-{number}"] = Plot(title, partial(_cuts, plots, attached, middle), 4.8)
    return found


def _middle(points: Array, surface: Group) -> Array:
    """Of its largest piece: that of all might lie between two ducts."""
    ends, areas = Edges.of(surface).ends, node_areas(points, surface)
    piece = pieces(ends)
    nodes = np.unique(ends[piece == np.bincount(piece).argmax()])
    own = [Block(each.element, each.nodes[np.isin(each.nodes[:, 0], nodes)]) for each in surface]
    return np.asarray(np.average(points, axis=1, weights=areas * np.isin(np.arange(len(areas)), nodes_of(own))))


def _whole(plots: Plots, attached: Attached, figure: Figure) -> None:
    """Views from opposite sides, with the nearer facets painted last."""
    domain, temperature = plots.result.domain, plots.temperature[attached.nodes]
    assert domain is not None
    triangles, flat = as_triangles(skin(attached.pad.mesh)), domain.mesh.points[:, attached.nodes]
    points = domain.solid_mesh.points[:, attached.nodes]
    axes_of_pad = domain.frame.basis(flat.mean(axis=1, keepdims=True))[..., 0] if domain.curved else np.eye(3)
    corners = (axes_of_pad.T @ points).T[triangles]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    scale, panels = _colours(temperature), figure.subplots(1, len(_EYES))
    by_heat = scale.to_rgba(temperature[triangles].mean(axis=1))[:, :3]
    paints = by_heat, by_heat, _by_surface(attached.pad, triangles, figure)
    for axes, (name, eye), paint in zip(panels, _EYES.items(), paints, strict=True):
        toward = np.array(eye) / np.linalg.norm(eye)
        right = np.cross([0, 0, np.sign(toward[2])], toward)
        right /= np.linalg.norm(right)
        order = np.argsort(corners.mean(axis=1) @ toward)
        colours = paint[order]
        # A little light on each facet shows the shape where the temperature is even.
        colours = 0.9 * colours + 0.22 * (1 - colours) * np.abs(normals[order] @ (toward + right / 2))[:, None] ** 2
        seen = corners[order] @ np.transpose([right, np.cross(toward, right)])
        axes.add_collection(PolyCollection(list(seen), facecolors=colours, edgecolors=0.85 * colours, linewidths=0.2))
        axes.autoscale_view()
        axes.set(aspect="equal", title=name)
        axes.set_axis_off()
    figure.colorbar(scale, ax=panels[:2], label=plots.display["temperature"].label("Temperature"), shrink=0.9)


def _by_surface(pad: MeshedPad, triangles: Array, figure: Figure) -> Array:
    """Each triangle's colour, with a legend."""
    colours, patches = np.tile(to_rgb("lightgrey"), (len(triangles), 1)), []
    for number, (name, boundary) in enumerate({"back": BACK, **pad.named}.items()):
        if boundary in pad.mesh.boundaries:
            colour = "dimgrey" if number == 0 else f"C{number - 1}"
            colours[np.isin(triangles, nodes_of(pad.mesh.boundaries[boundary])).all(axis=1)] = to_rgb(colour)
            patches.append(Patch(color=colour, label=f'"{one_line(name)}"'))
    if patches:
        for text in figure.legend(handles=patches, loc="outside lower right", ncols=4, fontsize="small").get_texts():
            text.set_parse_math(False)
    return colours


def _cuts(plots: Plots, attached: Attached, place: Array, figure: Figure) -> None:
    """Along the motion, across it, and parallel to the face."""
    mesh, view, length, words = attached.pad.mesh, plots.view, plots.display["length"], plots.words
    points, here, temperature = mesh.points, place[:, None], plots.temperature[attached.nodes]
    outward = view.across(here + _STEP * np.eye(3)[:, :2]) - view.across(here)
    along, across, depth = view.distance(points), view.across(points), points[2]
    just_below = _ROUGH * depth.max()
    beside = view.section(place, words) if view.section else ""
    cuts = {
        "along": (f"Along the motion, {beside}", across - view.across(here), (along, depth), (view.along, "Depth")),
        "across": (
            f"Across the motion, at an arc of {words(float(view.distance(here)[0]), 'length', 3)}",
            np.array([outward[1], -outward[0], 0]) @ (points - here),
            (across, depth),
            (view.across_name, "Depth"),
        ),
        "plan": (
            f"At a depth of {words(place[2], 'length', 3)}" if place[2] > just_below else "At the face",
            depth - max(place[2], just_below),
            points[:2],
            ("x", "y"),
        ),
    }
    panels, levels = figure.subplot_mosaic([["along", "plan"], ["across", "plan"]]), round_levels(temperature)
    for name, (title, level, shown, labels) in cuts.items():
        axes, cut = panels[name], sliced(mesh.blocks, level)
        x, y = length(cut.at(np.array(shown)))
        filled = axes.tricontourf(Triangulation(x, y, cut.triangles), cut.at(temperature), levels, cmap="inferno")
        rims = np.vstack([rim_of([cut.within(group)]) for group in mesh.regions.values()])
        axes.add_collection(LineCollection(list(np.transpose([x, y])[rims]), colors="grey", linewidths=0.7))
        axes.set(xlabel=length.label(labels[0]), ylabel=length.label(labels[1]), aspect="equal")
        axes.set_title(title, fontsize="medium")
        axes.use_sticky_edges = False
    figure.colorbar(filled, ax=list(panels.values()), label=plots.display["temperature"].label("Temperature"))


def _colours(values: Array) -> ScalarMappable:
    return ScalarMappable(Normalize(*round_levels(values)[[0, -1]]), "inferno")
