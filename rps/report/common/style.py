"""The look that all charts share, and their rendering to files."""

import io
import re
import warnings
from functools import cache
from typing import Literal

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.text import Text

# From the colour-blind-safe palettes of Okabe and Ito, and of Paul Tol.
# Yellow and orange are kept for the driving chain and for idle days.
_TASK_COLOURS = (
    *("#4477AA", "#CC6677", "#228833", "#AA4499", "#33BBEE"),
    *("#999933", "#5544BB", "#44AA99", "#882255"),
    *("#8C5A2B", "#77BB44", "#EE88CC", "#116677", "#DD3344"),
    *("#9999EE", "#556611", "#778899"),
)
WORK_COLOUR = _TASK_COLOURS[0]
IDLE_COLOUR = "#D55E00"
BREAK_COLOUR = "#AAAAAA"
TRANSFER_COLOUR = "#444444"
CHAIN_COLOUR = "#FFE88C"
MET_COLOUR, MISSED_COLOUR = "#007A4D", "#CC1100"
STATUS_COLOUR = "#003F88"
TEXT_BACKING = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.8}
INK = "#111111"
FONT_SIZE = 8

# Tried, where installed, for letters that matplotlib's own font lacks.
_FALLBACK_FONTS = (
    "Noto Sans CJK JP",
    "Noto Sans CJK SC",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Hiragino Sans",
    "Arial Unicode MS",
    "Droid Sans Fallback",
    "Segoe UI Symbol",
)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def task_colour(position: int) -> str:
    """Colours repeat, so a chart also has to name its tasks."""
    return _TASK_COLOURS[position % len(_TASK_COLOURS)]


def text_colour(position: int) -> str:
    """The task's colour, dark enough for small letters."""
    red, green, blue = (0.7 * part for part in to_rgb(task_colour(position)))
    return to_hex((red, green, blue))


def plain(text: str, width: int = 28) -> str:
    """A user's text as a one-line chart label that is never read as mathtext."""
    if len(text) > width:
        text = text[: width - 1] + "…"
    return _UNPRINTABLE.sub(" ", text).replace("$", r"\$")


def new_axes(width: float = 10.5, height: float = 5.0) -> Axes:
    """Axes on a figure of so many inches that pyplot knows nothing of."""
    return new_panels(1, width, height)[0]


def new_panels(count: int, width: float = 10.5, height: float = 5.0) -> list[Axes]:
    """Such axes, one above the other."""
    figure = Figure(figsize=(width, height), layout="constrained")
    FigureCanvasAgg(figure)
    grid = figure.add_gridspec(count)
    return [_styled(figure.add_subplot(grid[row])) for row in range(count)]


def _styled(ax: Axes) -> Axes:
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=FONT_SIZE)
    ax.xaxis.label.set_fontsize(FONT_SIZE + 1)
    ax.yaxis.label.set_fontsize(FONT_SIZE + 1)
    ax.grid(color="#E6E6E6", linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


def figure_of(ax: Axes) -> Figure:
    """The whole figure that the axes are on."""
    assert ax.figure is not None
    return ax.figure.figure


def render(figure: Figure, file_format: Literal["svg", "png"]) -> bytes:
    """The same bytes for the same figure. The first call fixes the figure's layout."""
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            text.set_fontfamily(_font_families())
    # An SVG keeps its text as text, which the viewer can search and draw in any script.
    settings = matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "rps"})
    stamps = ("Creator", "Date", "Format", "Type") if file_format == "svg" else ("Software",)
    content = io.BytesIO()
    with settings, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        if layout := figure.get_layout_engine():
            layout.execute(figure)
            figure.set_layout_engine(None)
        figure.savefig(content, format=file_format, dpi=150, metadata=dict.fromkeys(stamps))
    return content.getvalue()


@cache
def _font_families() -> list[str]:
    installed = set(fontManager.get_font_names())
    return ["sans-serif", *(name for name in _FALLBACK_FONTS if name in installed)]
