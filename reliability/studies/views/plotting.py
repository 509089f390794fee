"""The look that all figures share: one column of a journal, and legible in grey.

A view draws on the axes of `new_figure`, with labels in our notation. `finish` then sets the
notation, wraps long labels, and puts the legend above the axes, where it covers nothing.
matplotlib is imported once a figure is drawn, so any view may import this module.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from reliability.studies.views.notation import as_mathtext, as_text, wrapped

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes as Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure as Figure
    from matplotlib.text import Text
else:
    Artist = Axes = Axis = Figure = Any  # for annotations, here and in the views

COLUMN_WIDTH = 88 / 25.4
BLUE, RED, GREEN, ORANGE = "#1f4e79", "#c8442f", "#2e8b57", "#e0a030"
# Fills a bar, so that black lines show on it.
LIGHT = "#a9c3dd"
# For a target, a limit or another line to compare with.
REFERENCE: dict[str, Any] = {"color": "0.25", "linestyle": "--", "linewidth": 0.8}
DOTTED: dict[str, Any] = {**REFERENCE, "linestyle": ":"}
SOLID: dict[str, Any] = {**REFERENCE, "linestyle": "-"}
ZERO: dict[str, Any] = {"color": "0.3", "linestyle": "-", "linewidth": 0.5}
# For the study's own case on a curve.
OWN_CASE: dict[str, Any] = {"color": "k", "ls": "none", "marker": "o", "mfc": "none", "ms": 7}

_COLOURS = (BLUE, RED, GREEN, ORANGE, "#7b4fa3", "#111111", "#3fa7c9", "#8c6239")
_DASHES = (
    *("-", (0, (4, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2))),
    *((0, (8, 2)), (0, (4, 1.2, 1, 1.2, 1, 1.2)), (0, (2, 2.5)), (0, (8, 1.2, 2.5, 1.2))),
)
_MARKERS = "os^Dv<>PX"
_SIZE, _SMALL = 8, 7
_STYLE = {
    **dict.fromkeys(("axes.labelsize", "axes.titlesize", "figure.labelsize"), _SIZE),
    **dict.fromkeys(("font.size", "xtick.labelsize", "ytick.labelsize"), _SMALL),
    **dict.fromkeys(("legend.fontsize", "legend.title_fontsize"), _SMALL),
    **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width"), 0.6),
    **dict.fromkeys(("xtick.major.size", "ytick.major.size"), 2.5),
    **{"lines.linewidth": 1.2, "lines.markersize": 4, "patch.linewidth": 0.6},
    **{"axes.grid": True, "grid.color": "0.9", "grid.linewidth": 0.5, "axes.axisbelow": True},
    **{"axes.spines.top": False, "axes.spines.right": False, "axes.formatter.use_mathtext": False},
    **{"legend.frameon": False, "legend.columnspacing": 1.2, "legend.handletextpad": 0.5},
    **{"legend.handlelength": 2.6, "legend.borderpad": 0.1, "legend.labelspacing": 0.3},
    **{"axes.titlepad": 4, "hatch.linewidth": 0.5, "errorbar.capsize": 1.5},
}
# Letters that fit across the column, in a legend or a title.
_LETTERS_ACROSS = 52


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings, whatever the user's matplotlibrc says."""
    from matplotlib import cycler, style  # type: ignore[attr-defined]

    from reliability.studies.views.paper import missing_glyphs_allowed

    cycle = {"axes.prop_cycle": cycler(color=_COLOURS) + cycler(linestyle=_DASHES)}
    with style.context(["default", _STYLE, cycle]), missing_glyphs_allowed():
        yield


def new_figure(
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] | None = None,
    *,
    caption: str = "",
    height: float | None = None,
    **grid: Any,
) -> tuple[Figure, list[Axes]]:
    """A figure one column wide, and its axes row by row. It needs no display.

    `height` is in inches and without the legend. `size` is for a figure that is not for a column.
    `grid` goes to `subplots`, as `sharex=True` does.
    """
    from reliability.studies.views.paper import PaperFigure

    with house_style():
        size = size or (COLUMN_WIDTH, height or 0.8 + 1.6 * rows)
        figure = PaperFigure(figsize=size, layout="constrained")
        figure.caption = caption
        return figure, list(figure.subplots(rows, columns, squeeze=False, **grid).ravel())


def series(
    index: int, *, line: bool = True, marker: bool = False, **changes: Any
) -> dict[str, Any]:
    """The style of a figure's curve number `index`. Dashes and markers tell them apart in grey."""
    return {
        "color": _COLOURS[index % len(_COLOURS)],
        "linestyle": _DASHES[index % len(_DASHES)] if line else "none",
        "marker": _MARKERS[index % len(_MARKERS)] if marker or not line else None,
        "markersize": 3 if line else 4,
        **changes,
    }


def name_rows(axes: Axes, names: Sequence[str]) -> None:
    """Name the bars at 0, 1, 2 … from the top down."""
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.grid(False, axis="y")


def label_panels(figure: Figure, across: str, up: str) -> None:
    """Label the axes that all panels of a figure have in common."""
    if len(figure.axes) == 1:
        figure.axes[0].set(xlabel=across, ylabel=up)
    else:
        figure.supxlabel(across)
        figure.supylabel(up)


def legend(figure: Figure, handles: Sequence[Artist] | None = None, title: str = "") -> None:
    """A legend above the axes, in as many columns as fit. The figure grows by its height.

    `finish` calls it for all that has a label, unless the view has done so.
    """
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    if handles is None:
        handles = [h for axes in figure.axes for h in axes.get_legend_handles_labels()[0]]
    entries: dict[str, Artist] = {}
    for handle in handles:
        entries.setdefault(wrapped(str(handle.get_label()), _LETTERS_ACROSS - 6), handle)
    if not entries:
        return
    renderer = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]
    narrowest = min(len(as_text(label)) for label in entries) + 6
    for columns in range(min(len(entries), max(1, 70 // narrowest), 6), 0, -1):
        box = figure.legend(
            list(entries.values()),
            list(map(as_mathtext, entries)),
            title=as_mathtext(wrapped(title, _LETTERS_ACROSS)) or None,
            loc="outside upper center",
            ncols=columns,
        )
        extent = box.get_window_extent(renderer)
        if extent.width < 0.97 * figure.bbox.width or columns == 1:
            break
        box.remove()
    figure.set_figheight(figure.get_figheight() + extent.height / figure.dpi)


def finish(figure: Figure) -> None:
    """Make a drawn figure ready for print. Call it once, within `house_style`."""
    if not figure.legends:
        legend(figure)
    texts: list[Text] = list(figure.texts)
    for axes in figure.axes:
        if (inner := axes.get_legend()) is not None:
            inner.remove()
        spec = axes.get_subplotspec()
        rows, columns = spec.get_geometry()[:2] if spec else (1, 1)
        if rows > 1 and columns == 1 and axes.axison:
            # Centred, a title would pass for the label of the axis above it.
            axes.title.set(x=0, horizontalalignment="left", fontweight="bold", fontsize=_SMALL)
        # About 15 letters of a label go into an inch.
        across = 15 * (figure.get_figwidth() - 0.5) / columns
        up = 15 * (figure.get_figheight() - 0.7) / rows
        for text, room in (
            (axes.title, across),
            (axes.xaxis.label, across),
            (axes.yaxis.label, up),
        ):
            text.set_text(wrapped(text.get_text(), int(room)))
            texts.append(text)
        texts += axes.texts
        # Ticks are placed when the figure is drawn, which may be outside our style.
        axes.tick_params(which="both", labelsize=_SMALL)
        for axis in (axes.xaxis, axes.yaxis):
            _set_named_ticks(axis)
    for text in texts:
        text.set_text(as_mathtext(text.get_text()))


def _set_named_ticks(axis: Axis) -> None:
    from matplotlib.category import StrCategoryLocator
    from matplotlib.ticker import FixedLocator

    if isinstance(axis.get_major_locator(), FixedLocator | StrCategoryLocator):
        places = axis.get_majorticklocs()
        names = axis.get_major_formatter().format_ticks(list(places))
        if names != (typeset := [as_mathtext(wrapped(name, 27)) for name in names]):
            axis.set_ticks(places, typeset)
