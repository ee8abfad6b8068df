"""report.html: one self-contained page with all that a customer needs to judge a result."""

import base64
import math
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import resources
from itertools import compress
from typing import Any

import jinja2
import numpy as np

from padfilm.arrays import Array
from padfilm.case.document import flattened, plain
from padfilm.case.records import Inputs
from padfilm.output import svg
from padfilm.output.text.figures import Listing, listing
from padfilm.output.text.plain import one_line
from padfilm.output.text.summary import effect_sentences, ignoring, peak_sentence
from padfilm.output.text.verdict import Judgement, judgement
from padfilm.output.view import Solved
from padfilm.version import __version__

Paging = Callable[[Array], Array]  # gives each picture its page, from their heights in pages
_SHEET = 1.27  # of its width: the height that pictures may take on a printed page, be it A4 or Letter
_SHRINK = 0.7  # to which pictures may be scaled, to save a page
_LETTERS, _PROSE = 55, 0.75  # in a line of the assumptions; and its height, in rows of a table
_MOST_ITEMS = 100  # of a list among the inputs: a log may have thousands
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
    assumptions = ["The state is steady.", *solved.view.assumptions]
    return run_page("report.html.jinja", solved, pictures, judgement(solved), listing(solved), assumptions)


def run_page(
    template: str,
    solved: Solved,
    pictures: Sequence[tuple[str, bytes]],
    verdict: Judgement,
    shown: Listing,
    assumptions: Sequence[str],
    **further: Any,
) -> bytes:
    """A report on one result."""
    return page(
        template,
        solved.case,
        solved,
        pictures,
        shown,
        assumptions,
        _evenly,
        verdict=verdict,
        warnings=solved.warnings,
        peak=peak_sentence(solved),
        effects=effect_sentences(solved.view.effects),
        **further,
    )


def page(
    template: str,
    case: Inputs,
    solved: Solved,
    pictures: Sequence[tuple[str, bytes]],
    shown: Listing,
    assumptions: Sequence[str],
    paged: Paging,
    **further: Any,
) -> bytes:
    """A report on a case, with the drawing and the data of the bearing in `solved`."""
    folder = resources.files("padfilm.output")
    loader = jinja2.FunctionLoader(lambda name: (folder / name).read_text("utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters["text"] = _text
    sketches, inputs = list(solved.view.sketches(solved.words)), flattened(plain(case.document))
    return (
        environment.get_template(template)
        .render(
            case=case,
            version=__version__,
            unknowns=f"{solved.result.field.unknowns:,}",
            ignoring=ignoring(case.ignored),
            views=[svg.picture(each, solved.words) for each in sketches],
            legend=svg.legend(sketches),
            data=solved.data,
            shown=shown,
            inputs=inputs,
            assumptions=assumptions,
            lines=_lines(shown, assumptions, len(inputs)),
            sheets=_sheets([_Image(*each) for each in pictures], paged),
            **further,
        )
        .encode()
    )


def _text(value: Any) -> str:
    if not isinstance(value, list):
        return one_line(str(value))
    items = [f"[{_text(each)}]" if isinstance(each, list) else _text(each) for each in value[:_MOST_ITEMS]]
    return ", ".join(items) + f", and {len(value) - _MOST_ITEMS:,} more" * (len(value) > _MOST_ITEMS)


def _lines(shown: Listing, assumptions: Sequence[str], inputs: int) -> int:
    """About how many the detail takes. Printed, its letters are as large as lets them share one page."""
    prose = sum(math.ceil(len(each) / _LETTERS) for each in assumptions)
    grids = sum(_GRID_HEAD + len(each.rows) * (2 if len(each.columns) > _WRAPS else 1) for each in shown.grids)
    return (
        max(len(shown.further) + _EFFECTS, len(shown.heat) + round(_PROSE * prose)) + grids + round(_PROSE * inputs / 2)
    )


def _sheets(images: Sequence[_Image], paged: Paging) -> list[tuple[float, Sequence[_Image]]]:
    """The pictures in their order on printed pages, each with the scale that fits them."""
    heights = np.array([each.aspect for each in images]) / _SHEET
    pages = paged(heights)
    return [
        (min(1 / heights[pages == page].sum(), 1.0), list(compress(images, pages == page))) for page in np.unique(pages)
    ]


def _evenly(heights: Array) -> Array:
    """On few pages that are about equally full."""
    count = math.ceil(_SHRINK * heights.sum())
    return np.asarray((heights.cumsum() - heights / 2) * count // heights.sum(), int)
