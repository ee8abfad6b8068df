"""report.html: one self-contained page with all that a customer needs to judge a result."""

import base64
import math
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import resources
from itertools import compress

import jinja2
import numpy as np

from padfilm.case.document import flattened, plain
from padfilm.output import svg
from padfilm.output.text.figures import Listing, listing
from padfilm.output.text.plain import one_line
from padfilm.output.text.summary import effect_sentences, ignoring, peak_sentence
from padfilm.output.text.verdict import judgement
from padfilm.output.view import Solved
from padfilm.version import __version__

_SHEET = 1.27  # of its width: the height that pictures may take on a printed page, be it A4 or Letter
_SHRINK = 0.7  # to which pictures may be scaled, to save a page
_LETTERS, _PROSE = 55, 0.75  # in a line of the assumptions; and its height, in rows of a table
_EFFECTS = 7  # rows
_GRID_HEAD, _WRAPS = 4, 7  # rows of a grid besides its values; and columns beyond which each error takes a line


@dataclass(frozen=True)
class _Image:
    title: str
    png: bytes

    @property
    def aspect(self) -> float:
        width, height = struct.unpack(">II", self.png[16:24])
        return float(height / width)

    @property
    def data(self) -> str:
        return base64.b64encode(self.png).decode()


def report(solved: Solved, pictures: Sequence[tuple[str, bytes]]) -> bytes:
    """`pictures` are titles with their PNG files."""
    folder = resources.files("padfilm.output")
    loader = jinja2.FunctionLoader(lambda name: (folder / name).read_text("utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["text"] = lambda value: one_line(
        ", ".join(map(str, value)) if isinstance(value, list) else str(value)
    )
    sketches, shown = list(solved.view.sketches(solved.words)), listing(solved)
    inputs, assumptions = flattened(plain(solved.case.document)), ["The state is steady.", *solved.view.assumptions]
    return (
        environment.get_template("report.html.jinja")
        .render(
            case=solved.case,
            version=__version__,
            unknowns=f"{solved.result.field.unknowns:,}",
            ignoring=ignoring(solved.case.ignored),
            verdict=judgement(solved),
            warnings=solved.warnings,
            views=[svg.picture(each, solved.words) for each in sketches],
            legend=svg.legend(sketches),
            data=solved.data,
            shown=shown,
            peak=peak_sentence(solved),
            inputs=inputs,
            assumptions=assumptions,
            lines=_lines(shown, assumptions, len(inputs)),
            effects=effect_sentences(solved.view.effects),
            sheets=_sheets([_Image(*each) for each in pictures]),
        )
        .encode()
    )


def _lines(shown: Listing, assumptions: Sequence[str], inputs: int) -> int:
    """About how many the detail takes. Printed, its letters are as large as lets them share one page."""
    prose = sum(math.ceil(len(each) / _LETTERS) for each in assumptions)
    grids = sum(_GRID_HEAD + len(each.rows) * (2 if len(each.columns) > _WRAPS else 1) for each in shown.grids)
    return (
        max(len(shown.further) + _EFFECTS, len(shown.heat) + round(_PROSE * prose)) + grids + round(_PROSE * inputs / 2)
    )


def _sheets(images: Sequence[_Image]) -> list[tuple[float, Sequence[_Image]]]:
    """The pictures in their order on printed pages that are about equally full, each with the scale that fits them."""
    heights = np.array([each.aspect for each in images])
    count = math.ceil(_SHRINK * heights.sum() / _SHEET)
    pages = ((heights.cumsum() - heights / 2) * count // heights.sum()).astype(int)
    return [
        (min(_SHEET / heights[pages == page].sum(), 1.0), list(compress(images, pages == page)))
        for page in np.unique(pages)
    ]
