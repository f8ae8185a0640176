"""How a plan shows itself in a notebook.

The imports inside these methods are the only ones that point up the layout: notebooks look for
them on the plan itself.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Shown:
    def plot(self: Any) -> "Figure":
        """Give the Gantt chart as a Matplotlib figure."""
        from flowshop.report.notebook import figure_of

        return figure_of(self)

    def _repr_png_(self: Any) -> bytes:
        from flowshop.report.notebook import picture_of

        return picture_of(self)


class ShownWithFrame(Shown):
    def to_frame(self: Any, library: str | None = None) -> Any:
        """Give the operations as a frame of "pandas" or "polars"; by default the one at hand."""
        from flowshop.report.notebook import frame_of

        return frame_of(self, library)
