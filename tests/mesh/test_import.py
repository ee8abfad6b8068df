import contextlib
import random
import re

import meshio
import numpy as np
import pytest
from helpers import CELSIUS, DATA, ROOT, capped, refusal, solved, warned

import padfilm
from padfilm.case.files import decode
from padfilm.mesh.gmsh import read_gmsh

BAI, PAD = ROOT / "meshes" / "bai-4.toml", ROOT / "meshes" / "cooled-pad.toml"
SUPPLY = (100 + 459.67) / 1.8
FROM_FILE = {"geometry": None, "film": None, "pad.thickness": None, "mesh.unit": "mm"}
GMSH_FILES = sorted([*DATA.glob("bai-4-*.msh"), *DATA.glob("inputs/*.msh")])
NAMES = {"collar": (2, 1), "film": (2, 2), "pad": (2, 3), "inlet": (1, 4), "outlet": (1, 5)}


class Drawing:
    """meshes/bai-4.msh as plain lists, to change and save as MSH 2.2."""

    def __init__(self):
        mesh = meshio.gmsh.read(ROOT / "meshes" / "bai-4.msh")
        self.points, self.names = mesh.points.copy(), dict(NAMES)
        groups = zip(mesh.cells, mesh.cell_data["gmsh:physical"], strict=True)
        self.cells = [
            (int(tag), list(nodes)) for block, tags in groups for tag, nodes in zip(tags, block.data, strict=True)
        ]

    def save(self, folder):
        lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(self.names)]
        lines += [f'{dimension} {tag} "{name}"' for name, (dimension, tag) in self.names.items()]
        lines += ["$EndPhysicalNames", "$Nodes", len(self.points)]
        lines += [f"{index} {x!r} {y!r} {z!r}" for index, (x, y, z) in enumerate(self.points.tolist(), 1)]
        lines += ["$EndNodes", "$Elements", len(self.cells)]
        for index, (tag, nodes) in enumerate(self.cells, 1):
            lines.append(f"{index} {len(nodes) - 1} 2 {tag} 1 {' '.join(str(node + 1) for node in nodes)}")
        (folder / "drawn.msh").write_text("\n".join(map(str, [*lines, "$EndElements", ""])))
        return {"mesh.file": str(folder / "drawn.msh")}


def gives_bais_rise(changes):
    found = solved(BAI, changes)
    assert 1.8 * (found["peak_temperature"] - SUPPLY) == pytest.approx(89.43, rel=2e-3)
    assert found["heat.imbalance"] < 1e-8
    return found


@pytest.mark.parametrize("path", [ROOT / "meshes" / "bai-4.msh", *GMSH_FILES], ids=lambda path: path.name)
def test_each_gmsh_format(path):
    assert not gives_bais_rise({"mesh.file": str(path)})["warnings"]


@pytest.mark.parametrize("turn", [np.eye(2), np.diag([-1, 1]), np.diag([1, -1]), np.array([[0.6, -0.8], [0.8, 0.6]])])
def test_any_unit_origin_direction_and_cell_orientation(tmp_path, turn):
    drawing, shift = Drawing(), np.array([500.0, 25.0])
    drawing.points[:, :2] = 25.4 * drawing.points[:, :2] @ turn.T + shift
    drawing.cells = [(tag, nodes[::-1] if index % 3 else nodes) for index, (tag, nodes) in enumerate(drawing.cells)]
    found = gives_bais_rise(drawing.save(tmp_path) | {"mesh.unit": "mm"})
    assert found["peak_location"]["point"] == pytest.approx((turn @ [38.5, 0] + shift) / 1000, abs=2e-3)


def test_groups_by_any_case_other_name_or_number(tmp_path):
    drawing = Drawing()
    drawing.names = {"Runner": (2, 1), "FILM": (2, 2), "Inlet": (1, 1)}
    # A line group may share its number with a surface group.
    drawing.cells = [(1 if tag == 4 else tag, nodes) for tag, nodes in drawing.cells]
    gives_bais_rise(drawing.save(tmp_path) | {"mesh.names": {"collar": "runner", "pad": 3, "outlet": 5}})


def detach_the_pad(drawing):
    count = len(drawing.points)
    drawing.points = np.vstack([drawing.points, drawing.points])
    drawing.cells = [(tag, [node + count * (tag == 3) for node in nodes]) for tag, nodes in drawing.cells]


def fold_a_triangle(drawing):
    inside = np.linalg.norm(drawing.points - [1.25, 0.4, 0], axis=1).argmin()
    drawing.points[inside, 0] += 0.6


def twist_a_quadrilateral(drawing):
    nodes = next(nodes for tag, nodes in drawing.cells if tag == 2)
    nodes[0], nodes[1] = nodes[1], nodes[0]


def lose_a_group(drawing):
    drawing.names["shoe"] = drawing.names.pop("pad")


def leave_a_cell_out(drawing):
    drawing.cells[-1] = (0, drawing.cells[-1][1])


def add_a_region(drawing):
    drawing.names["insert"] = (2, 9)
    drawing.cells[-1] = (9, drawing.cells[-1][1])


def refer_to_nothing(drawing):
    drawing.cells[-1][1][0] = 10**6


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (detach_the_pad, 'the film is not joined to "pad"'),
        (fold_a_triangle, 'a cell of "pad" is inverted'),
        (twist_a_quadrilateral, 'a cell of "film" is inverted'),
        (lose_a_group, 'no surface group "pad". Its surface groups are: collar, film, shoe.'),
        (leave_a_cell_out, "1 of its cells are in no region"),
        (add_a_region, '"insert" has no material'),
        (refer_to_nothing, "damaged"),
    ],
)
def test_a_faulty_mesh_is_refused_by_name(tmp_path, damage, words):
    damage(drawing := Drawing())
    message = refusal(BAI, drawing.save(tmp_path))
    assert "drawn.msh" in message
    assert words in message


@pytest.mark.parametrize("name", ["bai-4-binary-2.2.msh", "bai-4-binary-4.1-order-2-save-all.msh", "slider-step.msh"])
def test_a_cut_file_is_refused(tmp_path, name):
    content = (DATA / name).read_bytes()
    for start in np.linspace(0, len(content) - 300, 12).astype(int):
        for rest in (b"", content[start + 200 :]):
            (tmp_path / "cut.msh").write_bytes(content[:start] + rest)
            assert "cut.msh" in refusal(BAI, {"mesh.file": str(tmp_path / "cut.msh")})


def test_a_computed_flow_on_triangles_meets_the_reference():
    found = solved("slider", FROM_FILE | {"collar.thickness": None, "mesh.file": str(DATA / "slider-triangles.msh")})
    assert [found["load"], found["power_loss"], found["heat.to_pad"]] == pytest.approx(
        [280.49e3, 9232.2, 440.2], rel=3e-3
    )
    assert found["pad_peak_temperature"] - CELSIUS == pytest.approx(67.65, abs=0.15)
    assert found["heat.imbalance"] < 1e-8


def test_a_drawn_step_is_the_built_in_one():
    drawn = solved("slider-fixed-collar", FROM_FILE | {"mesh.file": str(DATA / "slider-step.msh")})
    built = solved("slider-fixed-collar", {"film.shape": "step", "film.land": "24 mm"})
    assert drawn["load"] == pytest.approx(built["load"], rel=3e-3)
    assert drawn["pad_peak_temperature"] == pytest.approx(built["pad_peak_temperature"], abs=0.15)


def test_named_boundaries_and_regions_take_their_own_data():
    """With all else insulated, the pad's heat is what its round channel is told to take."""
    channel = {
        "pad.walls": "insulated",
        "boundaries.channel": {"heat_flux": "-10 kW/m2"},
        "model.error_estimate": False,
    }
    found = solved(PAD, channel)
    assert found["heat.to_pad"] == pytest.approx(1e4 * 2 * np.pi * 0.004, rel=1e-4)
    assert solved(PAD, channel | {"regions.babbitt.material": "PEEK"})["min_temperature"] < found["min_temperature"] - 3
    assert warned(padfilm.solve(padfilm.load(PAD, {"boundaries": None})).summary, '"channel" has no')


def test_comments_and_sparse_tags_change_nothing(tmp_path):
    changes = Drawing().save(tmp_path)
    head, nodes, elements = (tmp_path / "drawn.msh").read_text().replace("$Elements", "$Nodes").split("$Nodes\n")
    nodes = re.sub(r"(?m)^(\d+) ", r"\g<1>000000000 ", nodes)
    elements = re.sub(
        r"(?m)^((?:\d+ ){5})(.*)", lambda row: row[1] + row[2].replace(" ", "000000000 ") + "0" * 9, elements
    )
    remarks = "$Comments\n" + "$Nodes and $Elements follow\n$Nodes\n" * 500 + "$EndComments\n"
    (tmp_path / "drawn.msh").write_text(f"{remarks}{head}$Nodes\n{nodes}$Elements\n{elements}")
    gives_bais_rise(changes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("$NOD\n1\n1 0 0 0\n$ENDNOD\n$ELM\n0\n$ENDELM\n", "old format MSH 1. Open it in Gmsh"),
        ("$MeshFormat\n4 0 8\n$EndMeshFormat\n", "old format MSH 4.0. Open it in Gmsh"),
        ("solid cube\n", "not a Gmsh mesh"),
    ],
)
def test_other_formats_are_named(tmp_path, text, words):
    (tmp_path / "old.msh").write_text(text)
    assert words in refusal(BAI, {"mesh.file": str(tmp_path / "old.msh")})


def test_a_mesh_without_its_groups_is_told_so(tmp_path):
    drawing = Drawing()
    drawing.cells = [(0, nodes) for _, nodes in drawing.cells]
    assert "saved without its physical groups" in refusal(BAI, drawing.save(tmp_path))


@pytest.mark.parametrize("name", ["hot wall", "back", "cooled"])
def test_an_unused_line_group_is_told_whatever_its_name(tmp_path, name):
    drawing = Drawing()
    top = np.flatnonzero(drawing.points[:, 1] == drawing.points[:, 1].max())
    drawing.names[name] = (1, 9)
    drawing.cells.append((9, list(top[np.argsort(drawing.points[top, 0])][:2])))
    assert warned(solved(BAI, drawing.save(tmp_path)), f'"{name}" has no')


@pytest.mark.parametrize(("axes", "shift"), [([0, 2, 1], [0, 0, 0]), ([0, 1, 2], [1, 2, 3]), ([2, 1, 0], [-4, 0, 0])])
def test_a_mesh_in_any_coordinate_plane_comes_back_in_it(tmp_path, axes, shift):
    drawing = Drawing()
    drawing.points = drawing.points[:, axes] + shift
    solution = padfilm.solve(padfilm.load(BAI, drawing.save(tmp_path) | {"model.error_estimate": False}))
    solution.write(tmp_path)
    found = meshio.read(tmp_path / "field.vtu")
    for extreme in (np.min, np.max):
        assert extreme(found.points, axis=0) == pytest.approx(0.0254 * extreme(drawing.points, axis=0))
    assert solution.summary["peak_location"]["point"] == pytest.approx(
        found.points[found.point_data["temperature"].argmax()]
    )
    assert not found.point_data["heat_flux"][:, axes.index(2)].any()


def fuzz():
    dice, read = random.Random(13), 0
    contents = [path.read_bytes() for path in GMSH_FILES]
    pieces = [
        b"",
        b"-1",
        b"9" * 18,
        b"nan",
        b"1e99",
        b" ",
        b"\n",
        b"\xff\xff\xff\x7f",
        b"\0" * 4,
        b"\xff" * 8,
        b"$Nodes\n",
        b"0.5",
    ]
    for _ in range(1500):
        content = dice.choice(contents)
        for _ in range(dice.randint(1, 3)):
            # Counts and tags gather at the start of each section.
            at = content.find(b"$", dice.randrange(len(content))) + dice.choice(
                [dice.randrange(80), dice.randrange(5000)]
            )
            piece = dice.choice(pieces)
            content = content[:at] + piece + content[at + dice.choice([len(piece), 0, 1]) :]
        with contextlib.suppress(padfilm.CaseError):
            read += np.isfinite(read_gmsh(content, decode).points).all()
    return read


def test_a_fuzzed_mesh_is_read_or_refused():
    assert 50 < capped(fuzz) < 1400
