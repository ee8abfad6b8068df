"""The manual's commands and examples run and give the figures that it quotes, and its tables are complete."""

import math
import re
import tomllib

import manual
import pytest
from helpers import ROOT

import padfilm
from padfilm.case.document import flattened
from padfilm.case.parts.load_files import FILE_KEYS
from padfilm.case.parts.solids import MATERIALS
from padfilm.kinds.registry import FIGURES, KEYS, load_orbit

PAGES = {path.name: path.read_text("utf-8") for path in sorted((ROOT / "docs").glob("*.md"))}
README = (ROOT / "README.md").read_text("utf-8")
GROUPS = {
    group: re.findall(r"\(docs/(.*?)\)", rows)
    for group, rows in re.findall(r"(?m)^\| (.*) \| \|\n((?:\|.*\n)+)", README)
}
# Every number on these pages must be accounted for. On the others, those that a note names are checked.
IN_FULL = {"README.md", *GROUPS["Start here"], *GROUPS["Tasks"]}
TEXTS = PAGES | {"README.md": README}
TEXTBOOK_OIL = {"oil": {"viscosity": "20 cP", "law": "constant", "density": "860 kg/m^3", "specific_heat": "2 kJ/kg/K"}}


def test_the_readme_lists_every_page_once():
    assert sorted(name for names in GROUPS.values() for name in names) == list(PAGES)


def _page(name):
    runs = manual.commands(TEXTS[name]) or manual.blocks(TEXTS[name], "python")
    return pytest.param(name, marks=[pytest.mark.slow] * bool(runs))


@pytest.mark.parametrize("name", [_page(name) for name in TEXTS])
def test_a_pages_examples_run_and_give_its_figures(tmp_path, name):
    faults = list(manual.faults(TEXTS[name], manual.run(TEXTS[name], tmp_path), name in IN_FULL))
    assert not faults, "\n".join(faults)


PAGE = """Under 50 kN the film is 27.3 µm, above the usual 10 µm.

| Speed, rpm | Face, °C | Crown, µm |
|---|---|---|
| 3000 | 80.4 | 12 |

```text
Least film  27.3 µm
```

<!-- pump: min_film; pump at points.*: face, crown; from limits.md: 10 µm -->
"""


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("is 27.3 µm", "is 27.4 µm"),
        ("is 27.3 µm", "is 27.30 µm"),
        ("is 27.3 µm", "is 27.3 mm"),
        ("is 27.3 µm", "is 50 kN"),  # an input does not pass for a result
        ("| 80.4 | 12 |", "| 12 | 80.4 |"),
        ("| 3000 |", "| 3600 |"),
        ("Under", "At 7 furlongs and 0.5 poods, under"),
        ("film  27.3", "film  27.2"),
        ("10 µm", "11 µm"),
        ("limits.md", "nowhere.py"),
        ("limits.md", "version.py"),
        ("-->", "-->\nIt loses 7 kW."),
    ],
)
def test_a_wrong_or_unexplained_figure_is_found(right, wrong):
    document = {"min_film": 27.27e-6, "points.0.face": 353.55, "points.0.crown": 12.4e-6}
    runs = manual.Runs('load = "50 kN", speed = "3000 rpm"', ["Least film  27.3 µm\n"], {"pump": document})
    assert not list(manual.faults(PAGE, runs))
    assert list(manual.faults(PAGE.replace(right, wrong), runs))


@pytest.mark.parametrize(("rows", "cited"), [("*", "11 K, 22 K, 33 K"), (":2", "11 K, 22 K"), ("last", "33 K")])
def test_a_note_picks_the_items_of_a_list(rows, cited):
    runs = manual.Runs(documents={"pump": {"points.0.rise": 11, "points.1.rise": 22, "points.2.rise": 33}})
    assert not list(manual.faults(f"| Known <!-- groups a --> |\n\n{cited} <!-- pump at points.{rows}: rise -->", runs))


def test_a_python_examples_figures_are_checked(tmp_path):
    page = "```python\nprint(3, 2.5e-05)\n```\nIt is 25 µm. <!-- python 1: 2 -->"
    runs = manual.run(page, tmp_path)
    assert not list(manual.faults(page, runs))
    assert list(manual.faults(page.replace("25 µm", "26 µm"), runs))


@pytest.mark.parametrize(
    ("case", "changes", "warns"),
    [
        (None, {}, True),
        ("journal-ferron", {}, True),
        ("journal-fillon", {"model.film_temperature": "constant"}, False),
        (None, TEXTBOOK_OIL, False),
        (None, TEXTBOOK_OIL | {"operation.lubrication": "evacuated", "operation.supply_flow": "2 L/min"}, True),
    ],
)
def test_a_journal_without_carry_over_warns_where_its_page_says(case, changes, warns):
    lemon = tomllib.loads(manual.blocks(PAGES["journals.md"], "toml")[0])
    warnings = padfilm.load(case or lemon, changes | {"operation.carry_over": None}).warnings
    assert any("carry_over" in each for each in warnings) == warns


def test_the_orbits_table_and_load_file_are_read(tmp_path):
    typed = next(block for block in manual.blocks(PAGES["case-keys.md"], "toml") if block.startswith("[orbit]"))
    (path := tmp_path / "load.csv").write_text(manual.blocks(PAGES["files.md"], "csv")[0], "utf-8")
    for changes, turns in ((tomllib.loads(typed), 1), ({"orbit.load": str(path)}, 2)):
        assert load_orbit("journal-engine", changes).bearing.cycle.length == pytest.approx(turns * math.tau)


def test_the_engines_half_groove_is_read():
    typed = next(block for block in manual.blocks(PAGES["orbits.md"], "toml") if block.startswith("[[recesses]]"))
    (groove,) = load_orbit("journal-engine", tomllib.loads(typed)).bearing.recesses
    assert groove.along[1] - groove.along[0] == pytest.approx(0.5)


def test_every_key_and_material_is_documented():
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`\n]+`", PAGES["case-keys.md"] + PAGES["oils.md"]))))
    assert {part for key in (*flattened(KEYS), *FILE_KEYS) for part in key.split(".")} <= words
    for name, each in MATERIALS.items():
        assert (
            f"| `{name}` | {each.conductivity:g} | {each.density:g} | {each.specific_heat:g} |" in PAGES["case-keys.md"]
        )
    others = re.compile("shoe|roll|sleeve|shaft")
    assert [key for key in FIGURES if f"`{key}`" not in PAGES["results.md"] and not others.search(key)] == []


def test_links_lead_somewhere():
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
            page = path.parent / (target or path.name)
            assert page.exists(), (path.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
                anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
                assert anchor in anchors, (path.name, target)
