"""The mesh on which a pad bends. It needs neither the fine cells of the inlet nor those around recesses."""

from dataclasses import replace

import numpy as np

from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Outline
from padfilm.bearing.geometry.stack import Side, stack
from padfilm.case.records import Resolution, Solid
from padfilm.mesh.spacing import Grading

# Its cells are shares of those under [mesh], so that a finer mesh and the error estimate reach it too.
# Along and across: the least share, and that for each e-fold by which the cells shrink toward the edges.
_SHARES = {"along": (0.6, 0.055), "width": (0.8, 0.075)}
_THROUGH = 0.8  # in a lined pad
_ROUNDING = 0.5  # of a lining's thickness: the size of the features where it rounds off at an edge
_RIMS = (0.002, 0.15)  # of the pad: the least and the greatest such size
_SKIN = 0.02  # of the pad's length: the depth to which the cold inlet strains it
_SWELLS, _MORE = 3.0, 1.3  # a lining that expands so many times as its backing, as polymers do, gets more cells
_THICK = 0.1  # of the pad: a lining that bends in itself


def lining_swells(pad: Solid) -> bool:
    face, back = pad.layers[0].elastic, pad.layers[-1].elastic
    return face is not None and back is not None and face.expansion > _SWELLS * back.expansion


def elastic_domain(outline: Outline, pad: Solid, resolution: Resolution, gap: float) -> Domain:
    assert outline.width is not None
    cells, face, lined, swells = resolution.cells, pad.layers[0], len(pad.layers) > 1, lining_swells(pad)
    cuts = []
    for (axis, (least, rate)), size in zip(_SHARES.items(), (outline.length, outline.width), strict=True):
        rim = float(np.clip(_ROUNDING * face.thickness / size if lined else np.inf, *_RIMS))
        grading = Grading(rim, rim)
        share = max(least, rate * grading.whole_effort) * (_MORE if swells else 1.0)
        cuts.append(grading.edges(max(round(share * cells[axis]), 2)))

    thick = lined and face.thickness > _THICK * sum(each.thickness for each in pad.layers)
    upper = Side(pad, _SKIN * outline.length, least=max(round(cells["solid"] / (3 if swells or thick else 5)), 1))
    own = Resolution(cells={"solid": max(round(cells["solid"] * (_THROUGH if lined else 1.0)), 1)})
    nothing = Side(replace(pad, name="", layers=()), 0.0)
    return stack(outline.plan(cuts, own.order), gap, np.array([0.0, 1.0]), upper, nothing, own)
