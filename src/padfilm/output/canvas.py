"""Figures that need no backend: they touch neither pyplot nor the user's settings."""

import io
import textwrap
import warnings

from matplotlib.figure import Figure

from padfilm.output.text import one_line


class Canvas(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show it without pyplot."""
        return png(self)


def canvas(title: str, width: float = 8.0, height: float = 5.0) -> Figure:
    figure = Canvas(figsize=(width, height), layout="constrained")
    lines = textwrap.wrap(one_line(title), int(11 * width), max_lines=2, placeholder=" …")
    figure.suptitle("\n".join(lines), parse_math=False, usetex=False)
    return figure


def png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a title may be in any script
        figure.savefig(stream, format="png", dpi=120)
    return stream.getvalue()
