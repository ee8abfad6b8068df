"""A meshed pad in the files and the pictures."""

import numpy as np
import pytest
from helpers import COARSE
from meshed import INNER, OUTER, journal_pad, thrust_pad
from scipy.spatial import KDTree
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

import padfilm
from padfilm.mesh.elements import ELEMENTS
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.slices import sliced
from padfilm.mesh.topology import remeshed
from padfilm.output.files.vtk import field_vtu, film_vtu
from padfilm.output.sections import cut_shapes

TINY = COARSE | {"model.deformation": False}
AS_FILLON = {"pad.thickness": None, "pad.material": None}


def read(folder, content):
    (folder / "read.vtu").write_bytes(content)
    reader, sizes = vtkXMLUnstructuredGridReader(), vtkCellSizeFilter()
    reader.SetFileName(str(folder / "read.vtu"))
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    return sizes.GetOutput()


def solution(folder, source, drawing, changes):
    return padfilm.solve(padfilm.load(source, TINY | changes | {"pad.mesh": drawing.saved(folder)}))


@pytest.mark.parametrize(
    ("source", "drawing", "changes"),
    [
        ("thrust-cad", thrust_pad().turned(77).moved(lambda x, y, z: (x, y, z + 300)), {}),
        ("thrust-cad", thrust_pad(tetrahedra=False).moved(lambda x, y, z: (x, -y, 5 - z)), {}),
        ("journal-fillon", journal_pad().turned(97.5).moved(lambda x, y, z: (x, y, z - 35)), AS_FILLON),
    ],
    ids=["turned and raised", "below its face", "a journal's"],
)
def test_the_files_hold_the_pad_where_its_mesh_has_it(tmp_path, source, drawing, changes):
    found = solution(tmp_path, source, drawing, changes)
    field, film = (read(tmp_path, write(found._solved)) for write in (field_vtu, film_vtu))
    field_points, film_points = (1e3 * vtk_to_numpy(each.GetPoints().GetData()) for each in (field, film))
    assert KDTree(field_points).query(drawing.points.T)[0].max() < 1e-4
    corners = (drawing.grid[2] == 0) & np.all([np.isin(each, each[[0, -1]]) for each in drawing.grid[:2]], axis=0)
    assert KDTree(film_points).query(drawing.points[:, corners].T)[0].max() < 0.2  # a film away
    tetrahedra = np.array([field.GetCellType(each) == 24 for each in range(field.GetNumberOfCells())])
    assert (vtk_to_numpy(field.GetCellData().GetArray("Volume"))[tetrahedra] > 0).all()
    hottest = vtk_to_numpy(field.GetPointData().GetArray("temperature")).argmax()
    assert field_points[hottest] == pytest.approx(1e3 * np.array(found.summary["peak_location"]["point"]), abs=1e-6)


def test_the_warp_keeps_the_pad_on_its_film(tmp_path):
    field = read(tmp_path, field_vtu(solution(tmp_path, "thrust-cad", thrust_pad(), {})._solved))
    points = vtk_to_numpy(field.GetPoints().GetData())
    heights = points[:, 2] + vtk_to_numpy(field.GetPointData().GetArray("warp"))[:, 2]
    wet = vtk_to_numpy(field.GetPointData().GetArray("film_thickness")) > 0
    corner = np.hypot(*(points[:, :2] - 1e-3 * thrust_pad().points[:2, 0]).T) < 1e-9
    (of_pad,) = heights[corner & ~wet & (np.abs(points[:, 2]) < 1e-12)]
    assert of_pad == pytest.approx(heights[corner & wet].max(), rel=1e-6)


@pytest.mark.slow
def test_the_report_shows_the_pad_and_its_duct(tmp_path):
    def duct(angle, radius, depth):
        return ((angle > 16) & (angle < 26) & (depth > 5) & (depth < 13)).all(axis=-1)

    drawing = thrust_pad(depths=(0, 2, 6, 12, 28)).without(lambda *middles: duct(*np.array(middles)[..., None]))
    water = {"boundaries": {"$duct<": {"heat_transfer": "5000 W/m2K", "ambient": "30 C"}}}
    found = solution(tmp_path, "thrust-cad", drawing.named(**{"$duct<": duct}), water | {"model.deformation": True})
    found.write(tmp_path / "out")
    assert {"solid", "cuts", "cuts-1", "section"} <= {each.stem for each in (tmp_path / "out").glob("*.png")}
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "$duct&lt;" in page and "$duct<" not in page

    pad = found._solved.result.pad.bearing.meshed
    x, y, _ = pad.mesh.points
    shapes = list(cut_shapes(pad, np.hypot(x, y) - 0.9e-3 * (INNER + OUTER) / 2, np.degrees(np.arctan2(x, y)) + 25))
    assert sorted(each.role for each in shapes) == ["lining", "solid", "void"]
    hole = next(each.points for each in shapes if each.role == "void")
    bounds = hole.real.min(), hole.real.max(), 1e3 * hole.imag.min(), 1e3 * hole.imag.max()
    assert bounds == pytest.approx((50 / 3, 25, 6, 12))


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("tetrahedra", [True, False])
@pytest.mark.parametrize(("slope", "height", "area"), [(1, 1.5, 0.75), (0, 0.5, 1), (0, 0, 1), (0, 1, 1)])
def test_a_cut_through_a_cube_has_its_area(order, tetrahedra, slope, height, area):
    """As seen along z. The first is the regular hexagon, and the last two are sides."""
    cube = thrust_pad(along=(0, 0.5, 1), across=(0, 0.3, 1), depths=(0, 0.5, 1), tetrahedra=tetrahedra)
    cells = Block(ELEMENTS["tetra" if tetrahedra else "hexahedron"], cube.cells)
    mesh = remeshed(Mesh(cube.grid, {"cube": (cells,)}, {}, 1), order, halved=False)
    x, y, z = mesh.points
    cut = sliced(mesh.blocks, slope * (x + y) + z - height)
    corners = cut.at(x + 1j * y)[cut.triangles]
    sides = corners[:, 1:] - corners[:, :1]
    assert np.abs((sides[:, 0].conj() * sides[:, 1]).imag).sum() / 2 == pytest.approx(area, rel=1e-5)
    assert cut.at(slope * (x + y) + z) == pytest.approx(height, abs=1e-6 if 0 < height != 1 else 0.01)


@pytest.mark.parametrize(("side", "speed", "way"), [(1, 1, "y toward x"), (-1, 1, "x toward y"), (1, -1, "x toward y")])
def test_the_summary_tells_the_motion_in_the_meshs_axes(tmp_path, side, speed, way):
    """Clockwise as seen from the back, at a positive speed."""
    drawing = thrust_pad().turned(200).moved(lambda x, y, z: (x, y, side * z))
    changes = {"operation.speed": f"{3000 * speed} rpm", "pad.pivot.angle": f"{25 + 5 * speed} deg"}
    assert f"from {way}, in the mesh's axes" in solution(tmp_path, "thrust-cad", drawing, changes).summary.text
