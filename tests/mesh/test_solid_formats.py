"""Solid meshes as Gmsh, Abaqus, Nastran, Salome and ParaView write them."""

import contextlib
import io
import random
import warnings

import h5py
import meshio
import numpy as np
import pytest
from helpers import DATA, ROOT, capped
from solids import CUBE, area_vector, sizes

from padfilm import CaseError
from padfilm.case.files import decode
from padfilm.mesh.solid import read_solid

EXPORTS = sorted(path for path in (DATA / "solids").iterdir() if path.stem != "prisms")

ABAQUS = """\
*Heading
** Two parts, each counted from 1. The lining is drawn on its side.
*Part, name=Backing
*Node
{nodes}
*Element, type=C3D8R
1, 1, 2, 3, 4,
   5, 6, 7, 8
*Nset, nset=Set-1, generate
 1, 8, 1
*Elset, elset=Set-1, generate
 1, 999999999999, 1
** Section: Section-1
*Solid Section, elset=Set-1, material=STEEL
,
*End Part
*PART, NAME=LINING
*NODE, NSET=NALL
{nodes}
*ELEMENT, TYPE=DC3D8
1, 1, 2, 3, 4, 5, 6, 7, 8
*END PART
*Assembly, name=Assembly
*Instance, name=Backing-1, part=Backing
 0., 0., 1.
*End Instance
*Instance, name=Lining-1, part=Lining
 0., 0., 1.
 0., 0., 1., 1., 0., 1., -90.
*End Instance
*Node
 1, 9., 9., 9.
*Nset, nset=RP
 1,
*Nset, nset=Back, instance=Backing-1
 5, 6, 7, 8
*Elset, elset=Back, instance=Backing-1
 1,
*Elset, elset=_Face_S5, internal,
 instance=Lining-1
 1,
*Surface, type=ELEMENT, name=Face
_Face_S5, S5
*Surface, name="hot side"
Backing-1.Set-1, S4
Lining-1.1, S4
*End Assembly
*Material, name=STEEL
*Elastic
 2.1e5, 0.3
*Step
*Node Output
U,
*End Step
""".format(nodes="\n".join(f"{n}, {x}., {y}., {z}." for n, (x, y, z) in enumerate(CUBE, 1)))

NASTRAN = """\
SOL 101
CEND
TITLE = A tetrahedron of edges 2, 3 and 4
BEGIN BULK
$ Small, free and large fields, tabs, and short exponents
GRID          10
grid,20,,2.,0.,0.
GRID*                 30               0             0.0          3.0D+0*A
*A                   0.0
GRID\t90000000\t0.\t0.\t.4+1
PSOLID         7       1
CTETRA*                1               7              10              20
*                     30        90000000
CTRIA3         2       8      10      20      30     45.      0.
                             1.0     1.0     1.0
ENDDATA
"""


def read(content, suffix, told=None):
    return read_solid(content.encode() if isinstance(content, str) else content, suffix, decode, told)


def written(folder, suffix, **options):
    """Two unit cubes, one on the other, by meshio."""
    cells = [("hexahedron", [range(8), range(4, 12)]), ("quad", [range(4)])]
    mesh = meshio.Mesh(np.vstack([CUBE, CUBE[4:] * [1, 1, 2]]).astype(float), cells)
    if suffix == ".med":
        mesh.cell_data["cell_tags"] = [np.array([-1, -2]), np.array([-3])]
        mesh.point_data["point_tags"] = np.repeat([0, 0, 1], 4)
        mesh.cell_tags, mesh.point_tags = {-1: ["babbitt", "all"], -2: ["steel", "all"], -3: ["face"]}, {1: ["back"]}
    else:
        mesh.cell_data = {"GlobalIds": [np.array([0, 1]), np.array([2])], "part": [np.array([0, 5]), np.array([3])]}
    with contextlib.redirect_stderr(io.StringIO()):
        mesh.write(folder / f"cubes{suffix}", **options)
    return folder / f"cubes{suffix}"


@pytest.mark.parametrize("path", EXPORTS, ids=lambda path: path.name)
def test_each_of_gmshs_exports(path, capfd):
    mesh = read(path.read_bytes(), path.suffix, told := [])
    # Two chords span the quarter ring, and at second order a parabola stands on each.
    half = np.pi / 8
    area = (7**2 - 3**2) * (np.sin(2 * half) + (mesh.order - 1) * 8 / 3 * np.sin(half) * (1 - np.cos(half)))
    names = {".bdf": "1 2 1 48", ".vtk": "21 22 11 12", ".mesh": "21 22 11 12"}
    babbitt, steel, face, back = names.get(path.suffix, "babbitt steel face back").split()
    assert mesh.size == (18 if path.stem == "tetra" else 75)
    assert sizes(mesh, mesh.regions) == pytest.approx({babbitt: area, steel: 2 * area}, rel=1e-5)
    assert {name: area_vector(mesh, group)[2] for name, group in mesh.boundaries.items()} == pytest.approx(
        {face: -area, back: area}, rel=1e-5
    )
    assert (told, *capfd.readouterr()) == ([], "", "")


def test_the_drilled_pad_has_round_ducts():
    mesh = read((ROOT / "meshes" / "drilled-pad.msh").read_bytes(), ".msh", told := [])
    face, length = np.radians(50) / 2 * (114.3**2 - 57.15**2), 3 * 57.15
    volumes = {"babbitt": 2 * face, "steel": 26 * face - np.pi * 4**2 * length}
    assert sizes(mesh, mesh.regions) == pytest.approx(volumes, rel=5e-4)
    assert sizes(mesh, mesh.boundaries) == pytest.approx({"face": face, "back": face, "duct": 8 * np.pi * length}, 2e-3)
    assert not told


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_abaqus_assembly(encoding):
    mesh = read(ABAQUS.replace("\n", "\r\n").encode(encoding), ".INP")
    assert mesh.size == 12
    assert sizes(mesh, mesh.regions) == pytest.approx({"Lining": 1, "STEEL": 1})
    found = {name: area_vector(mesh, group).round(9).tolist() for name, group in mesh.boundaries.items()}
    assert found == {"Face": [0, 0, -1], "Back": [0, 0, 1], "hot side": [2, 0, 0]}


def test_abaqus_sides_of_a_modified_tetrahedron():
    nodes = ["0,0,0", "2,0,0", "0,2,0", "0,0,2", "1,0,0", "1,1,0", "0,1,0", "0,0,1", "1,0,1", "0,1,1"]
    deck = ["*NODE", *(f"{n},{each}" for n, each in enumerate(nodes, 1)), "*ELEMENT,TYPE=C3D10M,ELSET=PAD"]
    deck += ["7,1,2,3,4,5,6,7,8,9,10", *(f"*SURFACE,NAME=S{n}\nPAD,S{n}" for n in range(1, 5))]
    mesh = read("\n".join([*deck, "*INCLUDE,INPUT=steps.inp"]), ".inp", told := [])
    found = [area_vector(mesh, group) for group in mesh.boundaries.values()]
    assert np.array(found) == pytest.approx(np.array([[0, 0, -2], [0, -2, 0], [2, 2, 2], [-2, 0, 0]]))
    assert (list(mesh.regions), told) == (["PAD"], ["it includes other files, which were not read."])


def test_nastrans_fields():
    mesh = read(NASTRAN, ".nas")
    assert sizes(mesh, mesh.regions) == pytest.approx({"7": 4})
    assert area_vector(mesh, mesh.boundaries["8"]) == pytest.approx([0, 0, -3])


def test_salomes_families_with_a_foreign_name_and_a_group_of_nodes(tmp_path):
    path = written(tmp_path, ".med")
    with h5py.File(path, "r+") as file:
        (family,) = (each for each in file["FAS/mesh/ELEME"].values() if each.attrs["NUM"] == -1)
        names = family["GRO/NOM"][()]
        names[0, :7] = np.frombuffer("régule".encode(), np.int8)
        family["GRO/NOM"][...] = names
    mesh = read(path.read_bytes(), ".med")
    assert sizes(mesh, mesh.regions) == pytest.approx({"régule": 1, "steel": 1})
    assert [area_vector(mesh, mesh.boundaries[name])[2] for name in ("face", "back")] == pytest.approx([-1, 1])


@pytest.mark.parametrize("suffix", [".vtu", ".vtk"])
@pytest.mark.parametrize("binary", [True, False])
def test_vtks_groups_are_an_array_of_whole_numbers(tmp_path, suffix, binary):
    mesh = read(written(tmp_path, suffix, binary=binary).read_bytes(), suffix)
    assert sizes(mesh, mesh.regions | mesh.boundaries) == pytest.approx({"0": 1, "5": 1, "3": 1})


@pytest.mark.parametrize(
    ("content", "suffix", "words"),
    [
        ((DATA / "solids" / "prisms.msh").read_bytes(), ".msh", "it holds prisms"),
        ((ROOT / "meshes" / "bai-4.msh").read_bytes(), ".msh", "no tetrahedra or hexahedra"),
        ("ISO-10303-21;", ".STEP", "Mesh it in 3D with Gmsh"),
        ("", ".cdb", "These are read: .msh, .inp"),
        ("MeshVersionFormatted 2\nTetrahedraP2\n", ".mesh", "second order"),
        ("<VTKFile", ".vtu", "it is damaged"),
        ("", ".med", "it is damaged"),
        ("*INCLUDE, INPUT=mesh.inp", ".inp", "The files that it includes are not read"),
        (ABAQUS.replace("*NODE, NSET=NALL", "*NODE, SYSTEM=C"), ".inp", "by *NODE, SYSTEM=C"),
        (ABAQUS.replace("_Face_S5, S5", "Lost, S5"), ".inp", 'a set "Lost" that it does not define'),
        (NASTRAN.replace("20,,", "20,5,"), ".bdf", "node 20 is given in the coordinate system 5"),
        (NASTRAN.replace("grid,20", "grid,21"), ".bdf", "a node that is not there"),
        (NASTRAN.replace("ENDDATA", ""), ".bdf", "ends before ENDDATA"),
        ("BEGIN BULK\n", ".bdf", "no GRID cards"),
    ],
    ids=lambda value: value if len(value) < 50 and isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_by_its_cause(content, suffix, words, capfd):
    with pytest.raises(CaseError) as caught:
        read(content, suffix)
    assert words in str(caught.value)
    assert capfd.readouterr() == ("", "")


def fuzz(samples, seed, count):
    dice, whole = random.Random(seed), 0
    pieces = [b"", b"-1", b"0", b"7", b"9" * 18, b"nan", b"1e99", b"0.5", b" ", b",", b"\n", b"*", b"\xff" * 8]
    pieces += [b"\xff\xff\xff\x7f", b"\0" * 4]
    for _ in range(count):
        content, suffix = dice.choice(samples)
        for _ in range(dice.randint(1, 2)):
            at, piece = dice.randrange(len(content) + 1), dice.choice(pieces)
            content = content[:at] + piece + content[at + dice.choice([len(piece)] * 6 + [0, 1, 40, len(content)]) :]
        with contextlib.suppress(CaseError), warnings.catch_warnings(action="error"):
            mesh = read(content, suffix)
            assert min(sizes(mesh, mesh.regions).values()) > 0
            whole += 1
    return whole


@pytest.mark.parametrize(("seed", "count"), [(26, 500), pytest.param(27, 6000, marks=pytest.mark.slow)])
def test_a_fuzzed_solid_is_read_or_refused_in_silence(tmp_path, capfd, seed, count):
    paths = [*EXPORTS, written(tmp_path, ".vtu"), written(tmp_path, ".vtk", binary=False)]
    samples = [(path.read_bytes(), path.suffix) for path in paths]
    samples += [(ABAQUS.encode(), ".inp"), (NASTRAN.encode(), ".bdf")]
    assert 0.05 * count < capped(fuzz, samples, seed, count) < 0.8 * count
    assert capfd.readouterr() == ("", "")
