"""A figure that is filled from the top down, and ends up as tall as its contents. In points."""

import io
import math
import textwrap

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D, ScaledTranslation

from flowshop.report import colours
from flowshop.report.gantt.lettering import font_families, text_width

MARGIN = 24
DPI = 150


class _Chart(Figure):
    def _repr_png_(self) -> bytes:
        """Let a notebook show the figure even if pyplot was never loaded."""
        file = io.BytesIO()
        self.savefig(file, format="png", dpi=DPI)
        return file.getvalue()


class Canvas:
    def __init__(self, width: float) -> None:
        self.width = width
        self.y: float = MARGIN
        self._figure = figure = _Chart()
        from_top = ScaledTranslation(0, 1, figure.transFigure)  # type: ignore[arg-type]
        self._points = Affine2D().scale(1 / 72, -1 / 72) + figure.dpi_scale_trans + from_top
        self._boxes: list[tuple[Axes, float, float, float, float]] = []

    def write(self, text: str, size: float, *, bold: bool = False, x: float = MARGIN) -> None:
        """Add a heading if `bold`, and otherwise a remark, over as many lines as it needs."""
        letter = text_width(text, size) / len(text) * (1.18 if bold else 1.02)
        for line in textwrap.wrap(text, int((self.width - MARGIN - x) / letter)):
            self._figure.text(
                x,
                self.y + 0.8 * size,
                line,
                transform=self._points,
                fontfamily=font_families([]),  # a font for the names may have no bold
                fontsize=size,
                fontweight="bold" if bold else "normal",
                color=colours.INK if bold else colours.MUTED,
            )
            self.y += 1.5 * size

    def add_legend(self, entries: list[tuple[str, Artist]]) -> None:
        names, handles = zip(*entries, strict=True)
        widths = [text_width(name, 9) + 36 for name in names]
        room = self.width - 2 * MARGIN
        columns = len(names) if sum(widths) <= room else int(room / max(widths))
        self._figure.legend(
            handles,
            names,
            loc="upper left",
            bbox_to_anchor=(MARGIN, self.y + 6),
            bbox_transform=self._points,
            ncols=columns,
            frameon=False,
            borderpad=0,
            borderaxespad=0,
            handlelength=1.8,
            handleheight=1.1,
            handletextpad=0.6,
            columnspacing=1.6,
        )
        self.y += 22 + 16 * math.ceil(len(names) / columns)

    def add_axes(self, x: float, width: float, height: float) -> Axes:
        axes = self._figure.add_axes((0, 0, 1, 1))
        self._boxes.append((axes, x, self.y + height, width, height))
        self.y += height
        return axes

    def finish(self) -> Figure:
        across, down = self.width, self.y + MARGIN / 4
        self._figure.set_size_inches(across / 72, down / 72)
        for axes, x, bottom, width, height in self._boxes:
            axes.set_position((x / across, 1 - bottom / down, width / across, height / down))
        return self._figure
