"""One legend under a study's panels."""

from matplotlib.figure import Figure

_LETTERS_AN_INCH = 12
_BESIDE = 9  # letters that a mark and its gaps take up


def one_legend(picture: Figure, title: str | None = None) -> None:
    """Each label once, in as many columns as fit."""
    marks = {name: mark for axes in picture.axes for mark, name in zip(*axes.get_legend_handles_labels(), strict=True)}
    if marks:
        columns = max(int(_LETTERS_AN_INCH * picture.get_figwidth()) // (max(map(len, marks)) + _BESIDE), 1)
        legend = picture.legend(marks.values(), marks, loc="outside lower center", ncols=columns, title=title)
        for text in legend.get_texts():
            text.set_parse_math(False)  # labels may hold users' text
