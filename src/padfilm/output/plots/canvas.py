"""Figures that need no backend: they touch no pyplot, and leave the user's settings as they were."""

import io
import textwrap
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import matplotlib.style
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from padfilm.output.text.plain import one_line

_DPI = 120
_WIDTH = 9.0  # inches, of every plot of a solution: their letters are then alike in the report


@contextmanager
def plain_text() -> Iterator[None]:
    """Labels hold %, µ and users' text, on which LaTeX would fail."""
    with matplotlib.rc_context({"text.usetex": False}):
        yield


@contextmanager
def own_style() -> Iterator[None]:
    """Files look the same, and can be written, whatever the user's settings."""
    with matplotlib.style.context("default"):
        yield


class Canvas(Figure):
    def draw(self, renderer: RendererBase) -> None:
        with plain_text():  # ticks are made as they are drawn
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        """Lets a notebook show it without pyplot."""
        return png(self)


def canvas(title: str, width: float = 8.0, height: float = 5.0) -> Figure:
    figure = Canvas(figsize=(width, height), layout="constrained")
    lines = textwrap.wrap(one_line(title), int(11 * width), max_lines=2, placeholder=" …")
    figure.suptitle("\n".join(lines), parse_math=False, usetex=False)
    return figure


@dataclass(frozen=True)
class Plot:
    title: str  # what it shows, and where
    paint: Callable[[Figure], object]
    height: float = 4.2  # inches
    reported: bool = True  # false if it would add nothing to the report's other pictures

    def draw(self) -> Figure:
        figure = canvas(self.title, _WIDTH, self.height)
        self.paint(figure)
        return figure


def png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a title may be in any script
        # savefig would draw it twice: once for its layout alone.
        canvas, dpi = figure.canvas, figure.dpi
        try:
            figure.set_dpi(_DPI)
            FigureCanvasAgg(figure).print_png(stream, pil_kwargs={"compress_level": 3})  # type: ignore[no-untyped-call]
        finally:
            figure.set_canvas(canvas)
            figure.set_dpi(dpi)
    return stream.getvalue()
