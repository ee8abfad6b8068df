"""The manual's commands and examples run, and its tables are complete."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, command

from padfilm.case.document import flattened
from padfilm.case.parts.solids import MATERIALS
from padfilm.kinds.registry import FIGURES, KEYS

PAGES = {path.name: path.read_text("utf-8") for path in sorted((ROOT / "docs").glob("*.md"))}


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, flags=re.DOTALL)


WITH_EXAMPLES = [
    pytest.param(name, marks=[pytest.mark.slow] * (name != "first-bearing.md"))
    for name, text in PAGES.items()
    if re.search("```(sh\npadfilm|python)", text)
]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_a_pages_examples_run(tmp_path, name):
    text = PAGES[name]
    shutil.copytree(ROOT / "meshes", tmp_path / "meshes")
    for block in blocks(text, "toml"):
        if named := re.match(r"# (\S+\.toml)", block):
            (tmp_path / named[1]).write_text(block, "utf-8")
    for line in "".join(blocks(text, "sh")).splitlines():
        done = command(*shlex.split(line)[1:], cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    for block in blocks(text, "python"):
        subprocess.run([sys.executable, "-c", block], cwd=tmp_path, check=True, capture_output=True)


def test_every_key_and_material_is_documented():
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`[^`]+`", PAGES["case-keys.md"] + PAGES["oils.md"]))))
    assert {part for key in flattened(KEYS) for part in key.split(".")} <= words
    for name, each in MATERIALS.items():
        assert (
            f"| `{name}` | {each.conductivity:g} | {each.density:g} | {each.specific_heat:g} |" in PAGES["case-keys.md"]
        )
    others = re.compile("shoe|roll|sleeve|shaft")
    assert [key for key in FIGURES if f"`{key}`" not in PAGES["commands.md"] and not others.search(key)] == []


def test_links_lead_somewhere():
    for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", path.read_text("utf-8")):
            assert (path.parent / target).exists(), target
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", (path.parent / target).read_text("utf-8"))
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
