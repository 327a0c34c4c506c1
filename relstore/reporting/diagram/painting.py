"""A finished layout, put on a Matplotlib figure."""

from collections.abc import Iterator
from contextlib import contextmanager

from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from relstore.reporting.charts import canvas, saving
from relstore.reporting.diagram import lettering
from relstore.reporting.diagram.geometry import PAGE_WIDTH, Pen, Piece, Words, stack
from relstore.reporting.diagram.sheets import Diagram, Sheet

_MARGIN = (canvas.FULL_WIDTH * 72 - PAGE_WIDTH) / 2
_BASELINE = 0.96
# Fill and line width, in the order of painting: a shape hides the wire that runs under it.
_PENS: dict[Pen, tuple[str, float]] = {
    "wire": ("none", 0.7),
    "plain": ("white", 0.7),
    "strong": ("#d3dfeb", 1.7),
    "solid": (canvas.INK, 0.3),
}


def image(sheet: Sheet) -> str:
    """One figure as a data URL, as wide as the page."""
    with painted(sheet.drawing) as figure:
        return canvas.embedded(figure)


def save(diagram: Diagram, path: str) -> None:
    """All the figures in one picture, each under its title."""
    parts = [
        stack(
            [lettering.paragraph(sheet.title, lettering.TITLE, PAGE_WIDTH), sheet.drawing],
            8,
            PAGE_WIDTH,
        )
        for sheet in diagram.sheets
    ]
    if diagram.note:
        parts.append(lettering.paragraph(diagram.note, lettering.NAME, PAGE_WIDTH))
    with painted(stack(parts, 22, PAGE_WIDTH)) as figure:
        saving.save(figure, path)


@contextmanager
def painted(drawing: Piece) -> Iterator[Figure]:
    high = drawing.height + 2 * _MARGIN
    with canvas.figure(canvas.FULL_WIDTH, high / 72) as figure:
        figure.set_layout_engine(None)
        page = Affine2D().scale(1 / 72, -1 / 72).translate(0, high / 72) + figure.dpi_scale_trans
        paths: dict[Pen, list[Path]] = {pen: [] for pen in _PENS}
        for mark in drawing.marks(_MARGIN, _MARGIN):
            if isinstance(mark, Words):
                figure.text(
                    mark.x,
                    mark.y + _BASELINE * mark.size,
                    mark.text,
                    size=mark.size,
                    color=canvas.MUTED if mark.muted else canvas.INK,
                    ha="center",
                    transform=page,
                )
            elif mark.pen == "wire":
                paths["wire"].append(Path(mark.points))
            else:
                paths[mark.pen].append(Path([*mark.points, mark.points[0]], closed=True))
        # One path for each pen keeps the SVG light.
        for pen, (fill, line) in _PENS.items():
            if paths[pen]:
                path = Path.make_compound_path(*paths[pen])
                style = {"facecolor": fill, "edgecolor": canvas.INK, "linewidth": line}
                patch = PathPatch(path, transform=page, capstyle="projecting", snap=False, **style)
                figure.add_artist(patch)
        yield figure
