"""A pad's mesh, from its outline, its gap and the scales of its film."""

from dataclasses import replace

import numpy as np

from padfilm.bearing.geometry.attaching import with_pad
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.elastic_mesh import elastic_domain, lining_swells
from padfilm.bearing.geometry.face import kinks, profile
from padfilm.bearing.geometry.meshed import MeshedPad
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.geometry.spacing import Spacing
from padfilm.bearing.geometry.stack import Side, edges, sliding, stack, with_inlet_mixing, with_levels
from padfilm.case.records import Resolution, Solid
from padfilm.flow.turbulence import sublayer, wall_levels
from padfilm.mesh.spacing import Grading
from padfilm.mesh.ties import constant_along, tie

# Of the pad's length: the narrowest rim that the mesh follows. The least film lies on it, and a polymer's is deep.
_METAL_RIM, _POLYMER_RIM = 0.01, 0.003


def along_grading(graetz: float, plane: bool, outlet: float = 0.1) -> Grading:
    """`graetz` is the length in which the oil takes its walls' temperature, ρcūh²/k, over the pad's."""
    inlet = float(np.clip(0.01 * graetz, 1e-7, 1e-3)) if plane else float(np.clip(0.1 * graetz, 2e-3, 0.03))
    return Grading(inlet, outlet, even=4.0 if plane else 2.0)


def across_grading(graetz: float, plane: bool, reynolds: float) -> Grading:
    """Where the oil passes too quickly for that, thin thermal layers line the faces. So do viscous sublayers."""
    layer = max(0.2 * np.sqrt((along_grading(graetz, plane).start or 1.0) / max(graetz, 1e-9)), 1e-3)
    layer = float(min(layer if plane else 2 * layer, 0.2, sublayer(reynolds)))
    return Grading(layer, layer, even=1.0 if plane else 2.5)


def pad_domain(
    shape: Drawn,
    pad: Solid,
    runner: Solid,
    resolution: Resolution,
    scales: Scales,
    averaged: bool = False,
    meshed: MeshedPad | None = None,
) -> Domain:
    outline, order, plane = shape.outline, resolution.order, shape.outline.width is None
    gap, graetz = scales.gap, scales.graetz
    # A lining that swells rounds off within about its own thickness of each edge of a pad.
    rim = np.inf
    if scales.lining is not None and not scales.periodic:
        rim = max(scales.lining / 2, (_POLYMER_RIM if lining_swells(pad) else _METAL_RIM) * outline.length)
    # The pressure of a steep wedge gathers where the gap is within twice its least.
    outlet = min(0.1, 0.15 / scales.ratio, rim / outline.length)
    if plane and not averaged:
        # Slow oil follows the cooling of the trailing walls, and a periodic runner's end adjoins the inlet.
        outlet = min(outlet, 1e-3 if runner.moving and runner.layers else max(10 * graetz, 1e-3))
    along = along_grading(np.inf if averaged else graetz, plane and not averaged, outlet)
    along = replace(along, even=along.even + scales.even)
    # A finer mesh must follow more of a profile's bends, or have more cells between them: else the two
    # meshes of the error estimate would be alike.
    count = resolution.cells["along"]
    positions, heights = profile(shape.gap)
    if shape.gap.corners is not None:
        kept = np.isin(shape.gap.positions, shape.gap.corners)
        positions, heights = positions[kept], heights[kept]
    bends = kinks(positions, heights, most=round(max(2 * count if plane else count // 2, 4) / scales.lobe))
    least = -(-count // max(16, len(bends) // 2)) if len(bends) else 1
    spacing = Spacing(shape, resolution, scales, plane or averaged)
    cuts = [spacing.along(along, bends, least)]
    if outline.width is not None:
        # The pressure falls to ambient within a fraction of the pad's length from each side.
        side = min(0.1 * scales.lobe * outline.length / outline.width, 0.15, rim / outline.width, scales.side)
        cuts.append(spacing.across(Grading(side, side, even=1.0)))
    plan = replace(outline.plan(cuts, order), periodic=scales.periodic)

    if averaged:
        domain = stack(plan, gap, np.array([0.0, 1.0]), Side(pad, 0.0), Side(runner, 0.0), resolution)
        domain = with_levels(domain, wall_levels()) if scales.reynolds and not scales.laminar else domain
        columns = np.arange(domain.mesh.size).reshape(-1, order + 1)
        return _joined(replace(domain, ties=constant_along(domain.mesh.size, columns, 1), averaged=True))
    feature = scales.lobe * outline.length * min(3 * (along.start or 1.0), 0.03)
    lower = (
        sliding(runner, -scales.speed if outline.backward else scales.speed, outline.length, feature)
        if plane
        else Side(runner, 0.1 * scales.lobe * outline.length)
    )
    film = edges(resolution, "film", across_grading(graetz, plane, scales.reynolds))
    # A finer mesh must also be finer in the lining, or the error estimate would not see it.
    upper = Side(
        pad if meshed is None else Solid(pad.name),
        feature,
        least=1 if scales.lining is None else max(round(resolution.cells["solid"] / 3), 1),
    )
    domain = _joined(with_inlet_mixing(stack(plan, gap, film, upper, lower, resolution), resolution))
    if meshed is not None:
        domain = with_pad(domain, pad.name, meshed)
    elif scales.bends and not plane:
        domain = replace(domain, elastic=elastic_domain(outline, pad, resolution, gap))
    return _with_grooves(domain, outline.pitch, runner) if outline.pitch > 1 + 1e-9 and runner.layers else domain


def _with_grooves(domain: Domain, pitch: float, runner: Solid) -> Domain:
    """Let the runner under one pad stand for its whole share of the ring, the groove included."""
    weights = {name: pitch for name in (*domain.solids, *domain.walls) if name.startswith(runner.name)}
    groove = f"{runner.name}.top"
    return replace(domain, walls={**domain.walls, groove: runner.wall("groove")}, weights=weights | {groove: pitch - 1})


def _joined(domain: Domain) -> Domain:
    """Around a whole sleeve the mesh's ends are one section, and no walls."""
    if not domain.plan.periodic:
        return domain
    numbers = np.arange(domain.mesh.size).reshape(domain.plan.shape[0], -1)
    seam = tie(domain.mesh.size, numbers[-1], numbers[0])
    walls = {name: wall for name, wall in domain.walls.items() if not name.endswith((".leading", ".trailing"))}
    return replace(domain, walls=walls, ties=seam if domain.ties is None else seam @ domain.ties)
