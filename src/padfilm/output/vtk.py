"""The field as a .vtu file for ParaView, and the faces as a table. Both are in SI."""

from pathlib import Path

import meshio
import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.result import Result
from padfilm.output import fields
from padfilm.output.summary import region_numbers
from padfilm.output.text import as_csv


def write_vtu(result: Result, path: Path) -> None:
    field, mesh = result.field, result.field.problem.mesh
    data = {
        "temperature": field.temperature,
        "temperature_celsius": field.temperature - 273.15,
        "heat_flux": fields.heat_flux(result),
        "warp": fields.warp(result),
        **fields.flow_fields(result),
    }
    if result.bent is not None:
        data |= {"displacement": result.bent.displacement, "stress": result.bent.stress}
    numbers = region_numbers(result)
    blocks = [(block, numbers[name]) for name, group in mesh.regions.items() for block in group]
    meshio.vtu.write(
        path,
        meshio.Mesh(
            _placed(result, field.points, shift=True),
            [(block.element.name, block.nodes) for block, _ in blocks],
            point_data={name: values if values.ndim == 1 else _placed(result, values) for name, values in data.items()},
            cell_data={"region": [np.full(len(block.nodes), number, dtype=np.int32) for block, number in blocks]},
        ),
    )


def faces_csv(result: Result) -> bytes:
    field = result.field
    axes = "xyz"[: len(field.points)]
    points = _placed(result, field.points, shift=True)[:, : len(axes)]
    rows = [
        (face.name, *row)
        for face in result.faces
        for row in np.column_stack([points[face.nodes], field.temperature[face.nodes], face.flux]).tolist()
    ]
    return as_csv(["face", *(f"{axis} [m]" for axis in axes), "temperature [K]", "heat_flux [W/m^2]"], rows)


def _placed(result: Result, vectors: Array, shift: bool = False) -> Array:
    """Rows of three components, in the coordinates of the user's mesh file if there is one."""
    vectors = np.pad(vectors, ((0, 3 - len(vectors)), (0, 0)))
    if result.domain is not None and result.domain.placement is not None:
        rotation, origin = result.domain.placement
        vectors[:2] = rotation @ vectors[:2] + shift * origin[:, None]
    return np.ascontiguousarray(vectors.T)
