"""The mesh on which a pad bends. It needs neither the fine cells of the inlet nor those around recesses."""

from dataclasses import replace

import numpy as np

from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Outline
from padfilm.bearing.geometry.stack import Side, stack
from padfilm.case.records import Resolution, Solid
from padfilm.mesh.spacing import Grading

# Its cells are shares of those under [mesh], so that a finer mesh and the error estimate reach it too.
# Along and across: a lining rounds off at the edges, and needs more cells if it swells as a polymer does.
_USUAL, _SWELLING = (0.67, 0.89), (0.87, 1.1)
_THROUGH = 0.6
_SWELLS = 3.0  # times as much as its backing; babbitt does so twice as much as steel
_ROUNDING = 0.4  # of the lining's thickness: the size of the features at an edge
_RIMS = (0.005, 0.3)  # of the pad: the least and the greatest such size
_SKIN = 0.3  # of the pad's length: the depth within which its face's strain changes


def elastic_domain(outline: Outline, pad: Solid, resolution: Resolution, gap: float) -> Domain:
    assert outline.width is not None
    cells, face, back = resolution.cells, pad.layers[0], pad.layers[-1]
    assert face.elastic is not None and back.elastic is not None
    lined, swells = len(pad.layers) > 1, face.elastic.expansion > _SWELLS * back.elastic.expansion
    shares, rounding = _SWELLING if swells else _USUAL, _ROUNDING * face.thickness if lined else np.inf
    rims = np.clip(rounding / np.array([outline.length, outline.width]), *_RIMS)
    cuts = [
        Grading(rim, rim, even=4.0).edges(max(round(share * cells[axis]), 2))
        for rim, share, axis in zip(rims, shares, ("along", "width"), strict=True)
    ]
    own = Resolution(cells={"solid": max(round(_THROUGH * cells["solid"]), 1)})
    upper = Side(pad, _SKIN * outline.length, least=max(round(cells["solid"] / (3 if swells else 5)), 1))
    nothing = Side(replace(pad, name="", layers=()), 0.0)
    return stack(outline.plan(cuts, own.order), gap, np.array([0.0, 1.0]), upper, nothing, own)
